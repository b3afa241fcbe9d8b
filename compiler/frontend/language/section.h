// A section with its fields evaluated, and a reader of them that reports every fault in one run.
#pragma once

#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/shape.h"

namespace fabc {

struct Section {
  std::string name;   // `segment`
  std::string label;  // `long`
  SourceLoc loc;
  std::vector<NamedValue> fields;
  std::vector<Section> sections;
  std::vector<Shape> obstacles;

  /// Adds a field or an inner section. A `let` adds to `scope` instead.
  void add(const ast::Member& member, Scope& scope);
  /// Fields override one by one. A `routing` section of another style replaces the old one.
  void override(const Section& newer);
};

/// Handles `let name = value;`, and says whether the member was one.
bool defineConstant(const ast::Member& member, Scope& scope);
/// The name in `segment long { }` or `net a = ...`.
ast::Name labelOf(const ast::Member& member);

/// A field that is wrong or missing is reported, and reads as a harmless value.
class SectionReader {
 public:
  SectionReader(const Section& section, Diagnostics& diagnostics)
      : section_(section), diagnostics_(diagnostics) {}

  /// Calls `take` with the field's value, if it has one.
  template <class Take>
  void read(const std::string& name, Take take) {
    if (const Value* value = find(name)) diagnostics_.attempt([&] { take(*value); });
  }
  void require(const std::string& name);
  int integer(const std::string& name, int low, int high, std::optional<int> fallback = {});
  double quantity(const std::string& name, Dimension dimension, double low, double high,
                  std::optional<double> fallback = {});

  /// The one section of this name, or an empty one.
  Section section(const std::string& name, bool labelled = false);
  std::vector<Section> sections(const std::string& name);
  /// Reports what was never asked for, and then what was missing, unless that looks like a typo.
  void finish();

 private:
  const Value* find(const std::string& name);

  const Section& section_;
  Diagnostics& diagnostics_;
  std::vector<std::string> knownFields_;
  std::vector<std::string> knownSections_;
  std::vector<std::string> missing_;
};

}  // namespace fabc
