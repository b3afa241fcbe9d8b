// Sixty-four runs of a netlist at once, from reset, with no delays.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/logic/simulation.h"
#include "compiler/power/net_sources.h"
#include "compiler/power/simulated_memory.h"
#include "compiler/support/random.h"

namespace fabc {

struct BlockType;

class CycleSimulator {
 public:
  static constexpr int kRuns = 64;

  /// An input's vectors depend only on its name and the seed, so two netlists can share them.
  /// The outputs of a user's block change at random, as often as its type among `blocks` says.
  CycleSimulator(const Netlist& netlist, uint64_t seed, std::span<const BlockType> blocks = {});

  /// One cycle of the fastest clock: clocks rise and inputs change, then clocks fall. `settled` is
  /// called after the first half, and after the second if that can change more than the clocks.
  void step(llvm::function_ref<void()> settled = [] {});
  /// Each cell's word has a bit for each run. Scratch words follow those of the cells.
  const IdVector<CellId, uint64_t>& values() const { return values_; }
  const NetSources& sources() const { return sources_; }
  std::span<const SimulatedMemory> memories() const { return memories_; }
  /// Whether anything reads a clock as data, or acts on its falling edge.
  bool hasSecondHalf() const { return hasSecondHalf_; }

 private:
  /// A Markov chain with a net's statistics. The chances are out of 2^16.
  struct Driver {
    CellId net;
    Random random;
    uint32_t rise;
    uint32_t fall;
  };
  struct Register {
    CellId net;
    CellId data;
    CellId clock;
    uint64_t invert;  // all ones for a falling edge
    uint64_t lastClock = 0;
    uint64_t next = 0;
  };

  void addDriver(CellId net, NetActivity activity, uint64_t seed);
  void compile(const IdVector<CellId, bool>& driven);
  void compileLogic(const IdVector<CellId, bool>& driven, const IdVector<CellId, bool>& makesClock);
  /// Returns whether any flip-flop or output of a memory changed.
  bool capture();
  bool applyResets();
  void drive();
  void settle(bool inputsChange);

  /// If the netlist needs it, a copy with LUTs for its adders and load controls.
  std::unique_ptr<const Netlist> plain_;
  const Netlist& netlist_;
  NetSources sources_;
  LogicProgram logic_;
  LogicProgram controlLogic_;  // what makes clocks
  IdVector<CellId, uint64_t> values_;
  IdVector<CellId, uint64_t> before_;  // scratch for `controlLogic_`
  std::vector<Driver> drivers_;
  std::vector<Register> registers_;
  std::vector<SimulatedMemory> memories_;
  std::vector<CellId> resettable_;
  std::vector<float> phases_;
  bool hasSecondHalf_ = false;
  bool hasDerivedClocks_ = false;
};

}  // namespace fabc
