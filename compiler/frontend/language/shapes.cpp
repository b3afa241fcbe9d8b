#include "compiler/frontend/language/shapes.h"

#include "compiler/frontend/language/section.h"

namespace fabc {
namespace {}  // namespace

Vertex vertexOf(const Value& value) {
  if (value.kind != Value::Kind::Tuple || value.items.size() != 2)
    value.reject("point", "`(x, y)`");
  return {value.items[0].asInteger("x", -kLargestCoordinate, kLargestCoordinate),
          value.items[1].asInteger("y", -kLargestCoordinate, kLargestCoordinate)};
}

Shape evaluateShape(const ast::Expr& expr, const Scope& scope) {
  const std::string kind = expr.callee() != nullptr ? expr.callee()->text : "";
  if (kind != "polygon" && (kind != "rect" || expr.arguments().size() != 2)) {
    fail(Code::WrongType, expr.loc, "expected `rect((x, y), (x, y))` or `polygon((x, y), ...)`");
  }
  if (expr.arguments().size() > kMostCorners)
    fail(Code::LimitExceeded, expr.loc, "a polygon may have ", kMostCorners, " corners");
  Shape shape;
  for (const ast::Expr& corner : expr.arguments())
    shape.corners.push_back(vertexOf(evaluate(corner, scope)));
  if (kind == "rect") {
    shape = Shape::rectangle(shape.corners[0], shape.corners[1]);
  } else {
    if (shape.corners.size() > 1 && shape.corners.front() == shape.corners.back())
      shape.corners.pop_back();
    if (const std::string fault = shape.fault(); !fault.empty())
      fail(Code::BadShape, expr.loc, "this is no simple rectilinear polygon: ", fault);
  }
  shape.loc = expr.loc;
  return shape;
}

void ObstacleList::add(const ast::Member& member, const Scope& scope, size_t most) {
  const ast::Name name = labelOf(member);
  if (!member.value) fail(Code::Syntax, member.key.loc, "expected `obstacle name = shape;`");
  if (shapes.size() >= most)
    fail(Code::LimitExceeded, name.loc, "there may be at most ", most, " obstacles here");
  if (const auto [first, isNew] = names.emplace(name.text, name.loc); !isNew) {
    Diagnostic(Code::Duplicate, name.loc, "obstacle ", quote(name.text), " is declared twice")
        .note(first->second, "first declared here")
        .raise();
  }
  shapes.emplace_back(evaluateShape(*member.value, scope)).name = name.text;
}

}  // namespace fabc
