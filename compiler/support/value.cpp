#include "compiler/support/value.h"

#include <algorithm>
#include <array>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr std::array kUnits{
    Unit{"fs", Dimension::Time, -3},        Unit{"ps", Dimension::Time, 0},
    Unit{"ns", Dimension::Time, 3},         Unit{"us", Dimension::Time, 6},
    Unit{"aF", Dimension::Capacitance, -3}, Unit{"fF", Dimension::Capacitance, 0},
    Unit{"pF", Dimension::Capacitance, 3},  Unit{"ohm", Dimension::Resistance, 0},
    Unit{"kohm", Dimension::Resistance, 3}, Unit{"Hz", Dimension::Frequency, -6},
    Unit{"kHz", Dimension::Frequency, -3},  Unit{"MHz", Dimension::Frequency, 0},
    Unit{"GHz", Dimension::Frequency, 3},   Unit{"%", Dimension::Percent, 0},
};

std::string_view describe(Dimension dimension) {
  switch (dimension) {
    case Dimension::Time: return "a time, such as `100 ps`";
    case Dimension::Capacitance: return "a capacitance, such as `2 fF`";
    case Dimension::Resistance: return "a resistance, such as `100 ohm`";
    case Dimension::Frequency: return "a frequency, such as `100 MHz`";
    case Dimension::Percent: return "a percentage, such as `25%`";
    case Dimension::None: break;
  }
  return "a number with no unit";
}

}  // namespace

std::span<const Unit> allUnits() { return kUnits; }

std::string quantityText(double amount, Dimension dimension) {
  for (const Unit& unit : kUnits) {
    if (unit.dimension != dimension || unit.exponent != 0) continue;
    return concat(amount, dimension == Dimension::Percent ? "" : " ", unit.name);
  }
  return concat(amount);
}

Value Value::ofInteger(int64_t integer, SourceLoc loc) {
  return {.kind = Kind::Integer, .integer = integer, .loc = loc};
}

Value Value::ofReal(double real, Dimension dimension, SourceLoc loc) {
  // Adding zero turns -0 into 0.
  return {.kind = Kind::Real, .dimension = dimension, .real = real + 0.0, .loc = loc};
}

Value Value::ofBoolean(bool truth, SourceLoc loc) {
  return {.kind = Kind::Boolean, .integer = truth ? 1 : 0, .loc = loc};
}

Value Value::ofText(Kind kind, std::string text, SourceLoc loc) {
  return {.kind = kind, .text = std::move(text), .loc = loc};
}

std::string Value::spelling() const {
  std::vector<std::string> parts;
  for (const Value& item : items) parts.push_back(item.spelling());
  switch (kind) {
    case Kind::Integer: return concat(integer);
    case Kind::Real: return quantityText(real, dimension);
    case Kind::Boolean: return integer != 0 ? "true" : "false";
    case Kind::String: return concat('"', text, '"');
    case Kind::Tuple: return concat('(', join(parts, ", "), ')');
    case Kind::List: return concat('[', join(parts, ", "), ']');
    case Kind::Word: break;
  }
  return text;
}

void Value::reject(std::string_view what, std::string_view expected) const {
  fail(isNumber() && dimension != Dimension::None ? Code::WrongUnit : Code::WrongType, loc,
       quote(what), " must be ", expected, ", not ", quote(spelling()));
}

int64_t Value::asInteger(std::string_view what, int64_t low, int64_t high) const {
  if (kind != Kind::Integer) reject(what, "a whole number");
  if (integer < low || integer > high) {
    fail(Code::OutOfRange, loc, quote(what), " must be from ", low, " to ", high, ", not ",
         integer);
  }
  return integer;
}

double Value::asQuantity(std::string_view what, Dimension expected, double low, double high) const {
  if (!isNumber()) reject(what, describe(expected));
  if (dimension != expected) {
    fail(Code::WrongUnit, loc, quote(what), " must be ", describe(expected), ", not ",
         quote(spelling()));
  }
  if (!(number() >= low && number() <= high)) {
    fail(Code::OutOfRange, loc, quote(what), " must be from ", quantityText(low, expected), " to ",
         quantityText(high, expected), ", not ", spelling());
  }
  return number();
}

bool Value::asBoolean(std::string_view what) const {
  if (kind != Kind::Boolean) reject(what, "`true` or `false`");
  return integer != 0;
}

const std::string& Value::asString(std::string_view what) const {
  if (kind != Kind::String) reject(what, "text in double quotes");
  return text;
}

size_t Value::asChoice(std::string_view what, std::span<const std::string> choices) const {
  if (kind != Kind::Word) reject(what, alternatives(choices));
  const auto found = std::find(choices.begin(), choices.end(), text);
  if (found == choices.end()) {
    fail(Code::UnknownName, loc, quote(what), " cannot be ", quote(text),
         suggestOrList(text, choices));
  }
  return found - choices.begin();
}

}  // namespace fabc
