// A routed netlist as Verilog with delays.
#pragma once

#include "compiler/ir/netlist/net_names.h"
#include "compiler/power/glitches.h"
#include "compiler/support/text.h"

namespace fabc {

/// The routed netlist as a Verilog module, with the delays that the estimate of glitches uses.
class TimedModule {
 public:
  explicit TimedModule(const Parasitics& parasitics);

  std::string text() const;
  std::string name() const;
  const std::string& net(CellId cell) const { return names_.nets[cell]; }
  /// The register behind a flip-flop's output.
  std::string state(CellId flipFlop) const { return own("state", flipFlop.index()); }
  /// The ps within which every net settles after a change of the inputs or the state.
  uint64_t settlingTime() const;

 private:
  std::string own(std::string_view kind, size_t index) const {
    return concat(prefix_, kind, index);
  }
  std::string source(BlockId block) const;
  std::string element(BlockId id) const;
  std::string flipFlop(BlockId id, const std::string& data) const;

  const Netlist& netlist_;
  const BlockGraph& graph_;
  const IoType& io_;
  PulseDelays delays_;
  NetNames names_;
  /// No name of the user's starts with it.
  std::string prefix_ = "t_";
};

}  // namespace fabc
