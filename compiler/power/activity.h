// How often each net switches, glitches aside.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "compiler/ir/netlist/stimulus.h"

namespace fabc {

using Activity = IdVector<CellId, NetActivity>;

constexpr int kDefaultCycles = 128;

/// Every net, settled, before and after some steps of a simulation. Each bit is one step.
struct Transitions {
  static constexpr size_t kLanes = 64;

  IdVector<CellId, uint64_t> before;
  IdVector<CellId, uint64_t> after;

  uint64_t changes(CellId net) const { return before[net] ^ after[net]; }
};

struct ActivityRun {
  Activity activity;
  /// Transitions that were picked at random from the run.
  std::vector<Transitions> samples;
  /// It is 2 if a clock's falling edge changes more than the clock itself.
  int stepsPerCycle = 1;
};

/// Simulates 64 runs of `cycles` each, under the netlist's stimulus. A clock toggles twice a cycle.
Activity estimateActivity(const Netlist& netlist, uint64_t seed, int cycles = kDefaultCycles);
/// Works as `estimateActivity` does, and also keeps at least `transitions` transitions.
ActivityRun runActivity(const Netlist& netlist, uint64_t seed, int cycles, size_t transitions);

/// The toggles in a cycle, summed over the LUTs.
double lutToggles(const Netlist& netlist, const Activity& activity);

}  // namespace fabc
