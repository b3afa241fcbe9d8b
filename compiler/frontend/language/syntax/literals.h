// The values of numbers and strings as they are written.
#pragma once

#include "compiler/frontend/language/syntax/ast.h"

namespace fabc::ast {

bool isIntegerText(std::string_view text);
/// The bits of a whole number of any size, lowest first, with no leading zeros.
std::vector<bool> integerBits(const Expr& integer);
/// Returns nothing if the number needs more than 63 bits.
std::optional<int64_t> smallInteger(const Expr& integer);
/// `unit` may be empty.
Value quantityValue(const Name& number, const Name& unit);
Value stringValue(const Name& token);

}  // namespace fabc::ast
