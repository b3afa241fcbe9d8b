// What a netlist's clock gates would save, and where their enables may come from.
#pragma once

#include "compiler/fabric/electrical/cluster_model.h"
#include "compiler/power/activity.h"

namespace fabc::clock_gate {

struct EnableUse {
  double open = 1;     // the share of cycles
  double toggles = 0;  // in a cycle
  /// The toggles at the inputs of the enable's LUT, if it needs a new one. Their wires exist.
  double inputToggles = 0;
};

class GatingModel {
 public:
  /// The netlist must have cells, and no load controls.
  GatingModel(const Netlist& netlist, const Fabric& fabric, bool keepDepth, uint64_t seed);

  const Netlist& netlist() const { return netlist_; }
  const ActivityRun& run() const { return run_; }
  int lutSize() const { return type_.lutSize; }

  /// The fF that a clock gate saves in each cycle. It is negative if the clock gate would not pay.
  double saving(CellId clock, size_t flipFlops, const EnableUse& enable) const;
  /// The cost of the extra wire when these flip-flops leave the other readers of their nets.
  double partingCost(std::span<const CellId> flipFlops) const;
  /// The cost of clocking one more flip-flop with no clock gate.
  double flipFlopCost(CellId clock) const;
  /// Whether a net is made from no clock, and is early enough to be an enable after so many LUTs.
  bool suitsEnable(CellId net, int luts) const {
    return !fromClock_[net] && levels_[net] + luts <= deepest_;
  }

 private:
  /// The nets that a flip-flop's element reads.
  CellList netsOf(CellId flipFlop) const;

  const Netlist& netlist_;
  const ClusterType& type_;
  ClusterModel cluster_;
  ActivityRun run_;
  IdVector<CellId, int> levels_;
  IdVector<CellId, bool> fromClock_;
  IdVector<CellId, int> flipFlopsReading_;
  int deepest_;
  double reach_;  // fF from a net to one more cluster's pin
};

}  // namespace fabc::clock_gate
