// Typed options, declared once for checking, help and the reference page.
#pragma once

#include <functional>

#include "compiler/support/text.h"
#include "compiler/support/value.h"

namespace fabc {

struct OptionInfo {
  std::string name;
  std::string type;
  std::string fallback;
  std::string help;
};

/// Ties the members of an options struct to names. Their defaults are the struct's own.
template <class Builder, class Options>
class OptionTable {
 public:
  using Setter = std::function<void(Options&, const Value&)>;

  Builder& integer(const std::string& name, int Options::*member, int low, int high,
                   std::string help) {
    return custom({name, concat(low, " to ", high), concat(Options().*member), std::move(help)},
                  [=](Options& options, const Value& value) {
                    options.*member = static_cast<int>(value.asInteger(name, low, high));
                  });
  }

  Builder& real(const std::string& name, double Options::*member, double low, double high,
                std::string help) {
    return custom(
        {name, concat("a number, ", low, " to ", high), concat(Options().*member), std::move(help)},
        [=](Options& options, const Value& value) {
          options.*member = value.asQuantity(name, Dimension::None, low, high);
        });
  }

  /// The member and the limits are in the dimension's own unit.
  Builder& quantity(const std::string& name, double Options::*member, Dimension dimension,
                    double low, double high, std::string help) {
    return custom(
        {name, concat(quantityText(low, dimension), " to ", quantityText(high, dimension)),
         quantityText(Options().*member, dimension), std::move(help)},
        [=](Options& options, const Value& value) {
          options.*member = value.asQuantity(name, dimension, low, high);
        });
  }

  Builder& flag(const std::string& name, bool Options::*member, std::string help) {
    return custom(
        {name, "true, false", Options().*member ? "true" : "false", std::move(help)},
        [=](Options& options, const Value& value) { options.*member = value.asBoolean(name); });
  }

  /// `words` are in the order of the enumerators.
  template <class Enum>
  Builder& choice(const std::string& name, Enum Options::*member,
                  const std::vector<std::string>& words, std::string help) {
    return custom(
        {name, join(words, ", "), words[static_cast<size_t>(Options().*member)], std::move(help)},
        [=](Options& options, const Value& value) {
          options.*member = static_cast<Enum>(value.asChoice(name, words));
        });
  }

  /// `set` checks the value, and fails at its location.
  Builder& custom(OptionInfo option, Setter set) {
    options_.push_back(std::move(option));
    setters_.push_back(std::move(set));
    return static_cast<Builder&>(*this);
  }

  const std::vector<OptionInfo>& options() const { return options_; }

  /// Builds the options from `values`, whose names must already be checked.
  Options read(std::span<const NamedValue> values) const {
    Options result;
    for (const NamedValue& value : values)
      setters_[findNamed(options_, value.name) - options_.data()](result, value.value);
    return result;
  }

 private:
  std::vector<OptionInfo> options_;
  std::vector<Setter> setters_;
};

}  // namespace fabc
