// Spells the fields of a fabric as the language reads them.
#pragma once

#include "compiler/support/text.h"
#include "compiler/support/value.h"

namespace fabc::spell {

inline std::string time(double amount) { return quantityText(amount, Dimension::Time); }
inline std::string ohms(double amount) { return quantityText(amount, Dimension::Resistance); }
inline std::string farads(double amount) { return quantityText(amount, Dimension::Capacitance); }
inline std::string percent(double amount) { return quantityText(amount, Dimension::Percent); }

inline std::string list(std::span<const std::string> items) {
  return concat('[', join(items, ", "), ']');
}

inline std::string times(std::span<const double> amounts) {
  std::vector<std::string> items;
  for (const double amount : amounts) items.push_back(time(amount));
  return list(items);
}

template <class T>
std::string field(std::string_view name, const T& value) {
  return concat("    ", name, " = ", value, ";\n");
}

}  // namespace fabc::spell
