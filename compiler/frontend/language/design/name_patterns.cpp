#include "compiler/frontend/language/design/name_patterns.h"

namespace fabc {

bool matchesPattern(std::string_view pattern, std::string_view name) {
  size_t star = std::string_view::npos;
  size_t resume = 0;
  for (size_t p = 0, n = 0; !name.empty();) {
    if (p == pattern.size() && (n == name.size() || (name[n] == '[' && name.back() == ']' &&
                                                     name.find('.', n) == std::string_view::npos)))
      return true;
    if (p < pattern.size() && pattern[p] == '*') {
      star = ++p;
      resume = n;
    } else if (p < pattern.size() && n < name.size() &&
               (pattern[p] == name[n] || pattern[p] == '?')) {
      ++p;
      ++n;
    } else if (star != std::string_view::npos && resume < name.size()) {
      p = star;
      n = ++resume;
    } else {
      break;
    }
  }
  return false;
}

std::string patternOf(const ast::Expr& expr, const Scope& scope) {
  if (expr.is(ast::Expr::Kind::Name) && scope.find(expr.text) == nullptr) return expr.text;
  if (expr.is(ast::Expr::Kind::Field))
    return concat(patternOf(expr.operands[0], scope), '.', expr.text);
  if (!expr.is(ast::Expr::Kind::Index)) return evaluate(expr, scope).asString("name");
  return concat(patternOf(expr.operands[0], scope), '[',
                evaluate(expr.operands[1], scope).asInteger("index", INT32_MIN, INT64_MAX), ']');
}

std::string nearMiss(const std::string& pattern, std::vector<std::string> names) {
  if (pattern.find('[') == std::string::npos) {
    for (std::string& name : names) name.resize(std::min(name.find('['), name.size()));
  }
  return didYouMean(pattern, names);
}

void failToMatch(const ast::Expr& expr, const std::string& pattern, std::string_view what,
                 std::vector<std::string> names) {
  fail(Code::NoMatch, expr.loc, quote(pattern), " matches no ", what,
       nearMiss(pattern, std::move(names)));
}

}  // namespace fabc
