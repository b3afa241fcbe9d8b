#include "compiler/frontend/language/design/goals.h"

#include <algorithm>

namespace fabc {
namespace {

using Kind = ast::Expr::Kind;

constexpr double kHeaviest = 1e9;

bool isChainOf(const ast::Expr& expr, std::string_view op) {
  return expr.is(Kind::Chain) && std::all_of(expr.operators.begin(), expr.operators.end(),
                                             [&](const ast::Name& o) { return o.text == op; });
}

void addTerm(const ast::Expr& term, const Scope& scope, Goals& goals) {
  static const std::vector<std::string> kMetrics(kMetricNames.begin(), kMetricNames.end());
  const std::span<const ast::Expr> factors =
      isChainOf(term, "*") ? std::span(term.operands) : std::span(&term, 1);
  std::optional<size_t> metric;
  double weight = 1;
  for (const ast::Expr& factor : factors) {
    const Value value = evaluate(factor, scope);
    if (value.dimension == Dimension::Percent)
      weight *= value.asQuantity("weight", Dimension::Percent, 0, kHeaviest) / 100;
    else if (value.isNumber() || metric)
      weight *= value.asQuantity("weight", Dimension::None, 0, kHeaviest);
    else
      metric = value.asChoice("minimize", kMetrics);
  }
  if (!metric) fail(Code::Missing, term.loc, "expected ", alternatives(kMetrics));
  goals.weights[*metric] += std::min(weight, kHeaviest);
}

std::string figureName(const ast::Expr& expr) {
  if (expr.is(Kind::Name)) return expr.text;
  if (!expr.is(Kind::Field))
    fail(Code::Syntax, expr.loc,
         "expected a figure of the report, such as `frequency` or `route.wirelength`");
  return concat(figureName(expr.operands[0]), '.', expr.text);
}

}  // namespace

void readObjective(const ast::Expr& expr, const Scope& scope, Goals& goals) {
  goals.weights = {};
  goals.loc = expr.loc;
  for (const ast::Expr& term :
       isChainOf(expr, "+") ? std::span(expr.operands) : std::span(&expr, 1))
    addTerm(term, scope, goals);
  if (goals.weights == Goals().weights)
    fail(Code::OutOfRange, expr.loc, "some weight must be above 0");
}

Requirement readRequirement(const ast::Expr& expr, const Scope& scope) {
  for (const char* comparison : kComparisons) {
    if (isChainOf(expr, comparison))
      return {figureName(expr.operands[0]), comparison, evaluate(expr.operands[1], scope),
              expr.loc};
  }
  fail(Code::Syntax, expr.loc, "expected a comparison, such as `require frequency >= 100 MHz;`");
}

}  // namespace fabc
