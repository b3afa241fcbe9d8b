// A design's `probability`, `toggle_rate` and `constant`.
#pragma once

#include <map>

#include "compiler/frontend/language/design/net_finder.h"
#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/netlist/stimulus.h"

namespace fabc {

class StimulusReader {
 public:
  StimulusReader(const Scope& scope, const Netlist& netlist, const NetFinder& finder)
      : scope_(scope), netlist_(netlist), finder_(finder) {}

  static bool takes(const ast::Member& member);
  /// A later line wins over an earlier one.
  void read(const ast::Member& member);
  /// Returns null if nothing was set.
  std::shared_ptr<const Stimulus> finish() const;

 private:
  struct GivenRate {
    std::optional<double> probability;
    std::optional<double> toggles;
    SourceLoc loc;
  };

  std::vector<NetFinder::Net> findInputs(const ast::Expr& expr, const std::string& pattern) const;
  void apply(const std::string& key, const ast::Expr& inputs, const Value& value);
  void holdConstant(const std::string& pattern, std::span<const NetFinder::Net> inputs,
                    const Value& value);

  const Scope& scope_;
  const Netlist& netlist_;
  const NetFinder& finder_;
  std::map<CellId, GivenRate> settings_;
};

}  // namespace fabc
