// How often each net switches, glitches aside.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "compiler/ir/netlist/stimulus.h"

namespace fabc {

struct BlockType;

using Activity = IdVector<CellId, NetActivity>;

/// How often a hard cell spends the energy of its block in a cycle: the accesses of all of a
/// memory's ports, or the share of cycles in which an input of any other changes. The cell has no
/// net, so this stands in the place of its toggles.
inline float rateOfUse(const Activity& activity, CellId hard) { return activity[hard].toggles; }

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
/// Works as `estimateActivity` does, and also keeps at least `transitions` transitions. `blocks`
/// tell how often the outputs of the user's blocks change.
ActivityRun runActivity(const Netlist& netlist, uint64_t seed, int cycles, size_t transitions,
                        std::span<const BlockType> blocks = {});

/// The toggles in a cycle, summed over the LUTs.
double lutToggles(const Netlist& netlist, const Activity& activity);

}  // namespace fabc
