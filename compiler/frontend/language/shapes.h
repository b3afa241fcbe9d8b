// Evaluates the language's points, shapes and obstacles.
#pragma once

#include <map>

#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/shape.h"

namespace fabc {

/// Checking a polygon takes time quadratic in its corners.
constexpr size_t kMostCorners = 2000;

Vertex vertexOf(const Value& value);
/// Evaluates `rect(corner, corner)` or `polygon(corners...)`.
Shape evaluateShape(const ast::Expr& expr, const Scope& scope);

/// Gathers `obstacle name = shape;`.
struct ObstacleList {
  std::vector<Shape> shapes;
  std::map<std::string, SourceLoc> names;

  void add(const ast::Member& member, const Scope& scope, size_t most);
};

}  // namespace fabc
