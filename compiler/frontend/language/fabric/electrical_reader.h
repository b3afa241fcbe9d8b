// Reads the delays, resistances and capacitances in a fabric's sections.
#pragma once

#include "compiler/frontend/language/fabric/technology.h"
#include "compiler/frontend/language/section.h"

namespace fabc {

/// Reads one section of a fabric. An electrical field that it leaves out comes from the
/// technology's table of the section's name, or else is what the transistor model makes it.
class ElectricalReader : public SectionReader {
 public:
  /// `tables` is null for a fabric that is derived.
  ElectricalReader(const Section& section, const Technology* tables, Diagnostics& diagnostics)
      : SectionReader(section, diagnostics), table_(section.name), tables_(tables) {}

  double time(const std::string& name, double modelled) {
    return electrical(name, Dimension::Time, "_ps", modelled);
  }
  double resistance(const std::string& name, double modelled) {
    return electrical(name, Dimension::Resistance, "_ohm", modelled);
  }
  double capacitance(const std::string& name, double modelled) {
    return electrical(name, Dimension::Capacitance, "_ff", modelled);
  }
  double fc(const std::string& name, std::optional<double> fallback = {}) {
    constexpr double kSmallestFc = 0.01;
    return quantity(name, Dimension::Percent, kSmallestFc, 100, fallback);
  }
  bool flag(const std::string& name) {
    bool result = false;
    read(name, [&](const Value& value) { result = value.asBoolean(name); });
    return result;
  }

 private:
  double electrical(const std::string& name, Dimension dimension, std::string_view suffix,
                    double modelled) {
    const std::optional<double> published =
        tables_ != nullptr ? tables_->find(concat(table_, '.', name, suffix)) : std::nullopt;
    return quantity(name, dimension, 0, kLargestQuantity, published.value_or(modelled));
  }

  std::string table_;
  const Technology* tables_;
};

}  // namespace fabc
