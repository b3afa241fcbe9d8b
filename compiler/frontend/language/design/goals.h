// Reads a design's `minimize` and `require` lines.
#pragma once

#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/goals.h"

namespace fabc {

/// Reads `delay`, or a weighted sum such as `2 * delay + area`.
void readObjective(const ast::Expr& expr, const Scope& scope, Goals& goals);
/// Reads a comparison such as `frequency >= 100 MHz`.
Requirement readRequirement(const ast::Expr& expr, const Scope& scope);

}  // namespace fabc
