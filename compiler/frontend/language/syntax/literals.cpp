#include "compiler/frontend/language/syntax/literals.h"

#include <llvm/ADT/APInt.h>
#include <llvm/ADT/StringRef.h>

#include <charconv>

namespace fabc::ast {
namespace {

constexpr size_t kMostDigits = 20'000;

std::string withoutSeparators(std::string text) {
  std::erase(text, '_');
  return text;
}

bool hasRadixPrefix(std::string_view text) {
  return text.starts_with("0x") || text.starts_with("0b");
}

llvm::APInt parseInteger(const Expr& integer) {
  const std::string digits = withoutSeparators(integer.text);
  if (digits.size() > kMostDigits)
    fail(Code::LimitExceeded, integer.loc, "a number has more than ", kMostDigits, " digits");
  llvm::APInt value;
  if (llvm::StringRef(digits).getAsInteger(hasRadixPrefix(digits) ? 0 : 10, value)) {
    fail(Code::Syntax, integer.loc, "expected digits in ", quote(integer.text));
  }
  return value;
}

}  // namespace

bool isIntegerText(std::string_view text) {
  return hasRadixPrefix(text) || text.find_first_of(".eE") == std::string_view::npos;
}

std::vector<bool> integerBits(const Expr& integer) {
  const llvm::APInt value = parseInteger(integer);
  std::vector<bool> bits(value.getActiveBits());
  for (unsigned i = 0; i < bits.size(); ++i) bits[i] = value[i];
  return bits;
}

std::optional<int64_t> smallInteger(const Expr& integer) {
  const llvm::APInt value = parseInteger(integer);
  if (value.getActiveBits() > 63) return std::nullopt;
  return static_cast<int64_t>(value.getZExtValue());
}

Value quantityValue(const Name& number, const Name& unit) {
  const std::span<const Unit> units = allUnits();
  const Unit none{"", Dimension::None, 0};
  const Unit* found = unit.text.empty() ? &none : findNamed(units, unit.text);
  if (found == nullptr) {
    fail(Code::WrongUnit, unit.loc, "unknown unit ", quote(unit.text),
         suggestOrList(unit.text, namesOf(units)));
  }
  // Moving the exponent before the conversion keeps `0.095 ns` exactly `95 ps`.
  const std::string digits = llvm::StringRef(withoutSeparators(number.text)).lower();
  auto [mantissa, exponentText] = llvm::StringRef(digits).split('e');
  exponentText.consume_front("+");
  int16_t exponent = 0;
  const bool badExponent = !exponentText.empty() && exponentText.getAsInteger(10, exponent);
  const std::string scaled = concat(mantissa.str(), 'e', exponent + found->exponent);
  double amount = 0;
  const auto [end, error] = std::from_chars(scaled.data(), scaled.data() + scaled.size(), amount);
  if (badExponent || error != std::errc() || end != scaled.data() + scaled.size()) {
    fail(Code::OutOfRange, number.loc, quote(number.text),
         " is not a decimal number that can be held");
  }
  return Value::ofReal(amount, found->dimension, number.loc);
}

Value stringValue(const Name& token) {
  const std::string& written = token.text;
  std::string text;
  for (size_t i = 1; i + 1 < written.size(); ++i) {
    // Other backslashes stay, since netlists' names are full of them.
    if (written[i] == '\\' && (written[i + 1] == '"' || written[i + 1] == '\\')) ++i;
    text += written[i];
  }
  return Value::ofText(Value::Kind::String, std::move(text), token.loc);
}

}  // namespace fabc::ast
