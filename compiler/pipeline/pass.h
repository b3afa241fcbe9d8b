// How passes and back ends declare themselves. Help, option checking and the reference page all
// come from these declarations.
#pragma once

#include <functional>

#include "compiler/ir/design.h"
#include "compiler/support/context.h"
#include "compiler/support/output_files.h"
#include "compiler/support/text.h"
#include "compiler/support/value.h"

namespace fabc {

/// How far a design has come. Each stage rests on those before it, so redoing one undoes the rest.
enum class Stage : uint8_t { Read, Mapped, Packed, Placed, Routed };

struct OptionInfo {
  std::string name;
  std::string type;
  std::string fallback;
  std::string help;
};

/// A pass with its options bound. It writes its figures into the section that it is given.
using PassRunner = std::function<void(Design&, Context&, Figure&)>;

struct PassInfo {
  std::string name;
  std::string summary;
  std::string details;
  Stage needs = Stage::Read;
  /// Nothing for an analysis, which leaves the design as it is.
  std::optional<Stage> provides;
  /// The numbers in its section of the report, which a design may `require` of.
  std::vector<std::string> figures;
  std::vector<OptionInfo> options;
  /// Checks the options' values. Their names are already checked.
  std::function<PassRunner(std::span<const NamedValue>)> configure;
};

struct BackendInfo {
  std::string name;
  std::string summary;
  Stage needs = Stage::Read;
  /// Written without being asked for, once the design has come far enough.
  bool byDefault = false;
  std::vector<std::string> files;
  /// The contents of `files`.
  std::function<std::vector<std::string>(const Design&)> emit;
};

/// Ties the members of an options struct to names. Their defaults are the struct's own.
template <class Options>
class PassBuilder {
 public:
  explicit PassBuilder(PassInfo info) : info_(std::move(info)) {}

  PassBuilder& integer(const std::string& name, int Options::*member, int low, int high,
                       std::string help) {
    return add({name, concat(low, " to ", high), concat(Options().*member), std::move(help)},
               [=](Options& options, const Value& value) {
                 options.*member = static_cast<int>(value.asInteger(name, low, high));
               });
  }

  PassBuilder& real(const std::string& name, double Options::*member, double low, double high,
                    std::string help) {
    return add(
        {name, concat("a number, ", low, " to ", high), concat(Options().*member), std::move(help)},
        [=](Options& options, const Value& value) {
          options.*member = value.asQuantity(name, Dimension::None, low, high);
        });
  }

  PassBuilder& flag(const std::string& name, bool Options::*member, std::string help) {
    return add(
        {name, "true, false", Options().*member ? "true" : "false", std::move(help)},
        [=](Options& options, const Value& value) { options.*member = value.asBoolean(name); });
  }

  /// `words` are in the order of the enumerators.
  template <class Enum>
  PassBuilder& choice(const std::string& name, Enum Options::*member,
                      const std::vector<std::string>& words, std::string help) {
    return add(
        {name, join(words, ", "), words[static_cast<size_t>(Options().*member)], std::move(help)},
        [=](Options& options, const Value& value) {
          options.*member = static_cast<Enum>(value.asChoice(name, words));
        });
  }

  PassInfo run(std::function<void(Design&, const Options&, Context&, Figure&)> body) {
    info_.configure = [setters = setters_,
                       body = std::move(body)](std::span<const NamedValue> values) -> PassRunner {
      Options options;
      for (const NamedValue& value : values)
        findNamed(setters, value.name)->set(options, value.value);
      return [options, body](Design& design, Context& context, Figure& figures) {
        body(design, options, context, figures);
      };
    };
    return std::move(info_);
  }

 private:
  struct Setter {
    std::string name;
    std::function<void(Options&, const Value&)> set;
  };

  PassBuilder& add(OptionInfo option, std::function<void(Options&, const Value&)> set) {
    setters_.push_back({option.name, std::move(set)});
    info_.options.push_back(std::move(option));
    return *this;
  }

  PassInfo info_;
  std::vector<Setter> setters_;
};

class Registry {
 public:
  /// Names are unique among passes and back ends together.
  void add(PassInfo pass);
  void add(BackendInfo backend);

  const std::vector<PassInfo>& passes() const { return passes_; }
  const std::vector<BackendInfo>& backends() const { return backends_; }

 private:
  void requireNew(const std::string& name) const;

  std::vector<PassInfo> passes_;
  std::vector<BackendInfo> backends_;
};

/// "a placement", as in "`route` needs a placement".
std::string_view describe(Stage stage);

}  // namespace fabc
