// How a design names ports and cells.
#pragma once

#include "compiler/frontend/language/evaluate.h"

namespace fabc {

/// `*` stands for any text, and `?` for any character. The name of a bus stands for each of its
/// bits.
bool matchesPattern(std::string_view pattern, std::string_view name);
/// Makes a pattern from a name, a bit of one, a dotted path or a string.
std::string patternOf(const ast::Expr& expr, const Scope& scope);
/// Gives "; did you mean `x`?" if a name, or the bus that it is a bit of, is near the pattern.
std::string nearMiss(const std::string& pattern, std::vector<std::string> names);
[[noreturn]] void failToMatch(const ast::Expr& expr, const std::string& pattern,
                              std::string_view what, std::vector<std::string> names);

}  // namespace fabc
