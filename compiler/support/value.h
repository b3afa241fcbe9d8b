// The values of the language: what fields, parameters and pass options hold.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/support/source.h"

namespace fabc {

/// Quantities are held in ps, fF, ohm, MHz and percent.
enum class Dimension : uint8_t { None, Time, Capacitance, Resistance, Frequency, Percent };

constexpr double kPsPerNs = 1000;
/// A frequency in MHz times its period in ps.
constexpr double kMhzPs = 1e6;

struct Unit {
  std::string_view name;
  Dimension dimension;
  int exponent;  // the power of ten that converts to the dimension's own unit
};

std::span<const Unit> allUnits();
/// Gives a text such as "95 ps" or "15%", which reads back as the same number.
std::string quantityText(double amount, Dimension dimension);

struct Value {
  enum class Kind : uint8_t { Integer, Real, Boolean, String, Word, Tuple, List };

  Kind kind = Kind::Integer;
  Dimension dimension = Dimension::None;  // of a Real
  int64_t integer = 0;                    // also a Boolean
  double real = 0;
  std::string text;  // a String, or a Word: a bare name such as `wilton` or `min`
  std::vector<Value> items;
  SourceLoc loc;

  static Value ofInteger(int64_t integer, SourceLoc loc);
  static Value ofReal(double real, Dimension dimension, SourceLoc loc);
  static Value ofBoolean(bool truth, SourceLoc loc);
  static Value ofText(Kind kind, std::string text, SourceLoc loc);

  bool isNumber() const { return kind == Kind::Integer || kind == Kind::Real; }
  bool isWord(std::string_view word) const { return kind == Kind::Word && text == word; }
  double number() const { return kind == Kind::Real ? real : static_cast<double>(integer); }
  /// The value as the language writes it.
  std::string spelling() const;

  // Each of these fails at the value's location, and calls it `what`.
  int64_t asInteger(std::string_view what, int64_t low, int64_t high) const;
  double asQuantity(std::string_view what, Dimension expected, double low, double high) const;
  bool asBoolean(std::string_view what) const;
  const std::string& asString(std::string_view what) const;
  size_t asChoice(std::string_view what, std::span<const std::string> choices) const;
  [[noreturn]] void reject(std::string_view what, std::string_view expected) const;
};

struct NamedValue {
  std::string name;
  SourceLoc loc;
  Value value;
};

/// A pass as a pipeline names it: `route(iterations = 80)`.
struct PassCall {
  std::string name;
  SourceLoc loc;
  std::vector<NamedValue> options;
};

}  // namespace fabc
