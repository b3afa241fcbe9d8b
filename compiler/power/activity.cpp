#include "compiler/power/activity.h"

#include "compiler/ir/netlist/clock_gates.h"
#include "compiler/logic/simulation.h"
#include "compiler/power/cycle_simulator.h"
#include "compiler/support/simd.h"

namespace fabc {
namespace {

struct Tally {
  uint64_t last = 0;
  uint32_t ones = 0;
  uint32_t toggles = 0;
};

FABC_VECTOR_KERNEL void count(const IdVector<CellId, uint64_t>& values,
                              IdVector<CellId, Tally>& tallies) {
  for (const CellId id : tallies.ids()) {
    Tally& tally = tallies[id];
    tally.ones += std::popcount(values[id]);
    tally.toggles += std::popcount(values[id] ^ tally.last);
    tally.last = values[id];
  }
}

/// Takes each lane of each sample from a step of its own, since all the runs of a counter are
/// alike.
class Sampler {
 public:
  Sampler(const Netlist& netlist, size_t transitions, size_t steps, uint64_t seed)
      : netlist_(netlist), lanes_(transitions > 0 ? steps : 0) {
    Random random(seed);
    const IdVector<CellId, uint64_t> zeros(transitions > 0 ? netlist.cells.size() : 0, 0);
    for (size_t taken = 0; taken < transitions; taken += Transitions::kLanes) {
      for (size_t lane = 0; lane < Transitions::kLanes; ++lane) {
        auto& wanted = lanes_[random.below(steps)];
        if (wanted.empty() || wanted.back().first != samples_.size())
          wanted.emplace_back(samples_.size(), 0);
        wanted.back().second |= uint64_t{1} << lane;
      }
      samples_.push_back({zeros, zeros});
    }
    for (const CellId id : zeros.ids()) {
      if (netlist.cells[id].isBoundary()) sources_.push_back(id);
    }
  }

  void see(const IdVector<CellId, Tally>& before, const IdVector<CellId, uint64_t>& after) {
    if (lanes_.empty()) return;
    for (const auto& [sample, lanes] : lanes_[step_++]) {
      for (const CellId id : sources_) {
        samples_[sample].before[id] |= before[id].last & lanes;
        samples_[sample].after[id] |= after[id] & lanes;
      }
    }
  }

  std::vector<Transitions> finish() {
    for (Transitions& sample : samples_) {
      simulate(netlist_, sample.before);
      simulate(netlist_, sample.after);
    }
    return std::move(samples_);
  }

 private:
  const Netlist& netlist_;
  std::vector<std::vector<std::pair<size_t, uint64_t>>> lanes_;  // by step: a sample, and its lanes
  std::vector<Transitions> samples_;
  std::vector<CellId> sources_;
  size_t step_ = 0;
};

/// Counts the cycles in which an input changes, for each hard cell but the memories.
class UseMeter {
 public:
  UseMeter(const Netlist& netlist, const IdVector<CellId, uint64_t>& values) {
    for (const CellId id : netlist.cells.ids()) {
      const Cell& cell = netlist.cells[id];
      if (!cell.isHard() || cell.primitive->as<Memory>() != nullptr) continue;
      for (size_t pin = 0; pin < cell.inputs.size(); ++pin) {
        if (!cell.isControlPin(pin)) pins_.push_back({cell.inputs[pin], values[cell.inputs[pin]]});
      }
      uses_.push_back({id, pins_.size()});
    }
  }

  void seeCycle(const IdVector<CellId, uint64_t>& values) {
    size_t next = 0;
    for (Use& use : uses_) {
      uint64_t changed = 0;
      for (; next < use.pinsEnd; ++next) {
        Pin& pin = pins_[next];
        changed |= std::exchange(pin.last, values[pin.net]) ^ values[pin.net];
      }
      use.cycles += std::popcount(changed);
    }
  }

  void writeTo(Activity& activity, float samples) const {
    for (const Use& use : uses_) activity[use.hard] = {0, static_cast<float>(use.cycles) / samples};
  }

 private:
  struct Pin {
    CellId net;
    uint64_t last = 0;
  };
  struct Use {
    CellId hard;
    size_t pinsEnd = 0;
    uint64_t cycles = 0;
  };

  std::vector<Pin> pins_;
  std::vector<Use> uses_;
};

}  // namespace

Activity estimateActivity(const Netlist& netlist, uint64_t seed, int cycles) {
  return runActivity(netlist, seed, cycles, 0).activity;
}

ActivityRun runActivity(const Netlist& netlist, uint64_t seed, int cycles, size_t transitions,
                        std::span<const BlockType> blocks) {
  const bool gated = netlist.count(CellKind::ClockGate) > 0;
  const Netlist expanded = gated ? withoutClockGates(netlist) : Netlist();
  CycleSimulator simulator(gated ? expanded : netlist, seed, blocks);
  const int stepsPerCycle = simulator.hasSecondHalf() ? 2 : 1;
  Sampler sampler(netlist, transitions, static_cast<size_t>(cycles) * stepsPerCycle, seed);
  IdVector<CellId, Tally> tallies(netlist.cells.size());
  for (const CellId id : tallies.ids()) tallies[id].last = simulator.values()[id];
  UseMeter uses(netlist, simulator.values());
  for (int cycle = 0; cycle < cycles; ++cycle) {
    simulator.step([&] {
      sampler.see(tallies, simulator.values());
      count(simulator.values(), tallies);
    });
    uses.seeCycle(simulator.values());
  }

  const auto samples = static_cast<float>(cycles) * CycleSimulator::kRuns;
  const auto halves = static_cast<float>(stepsPerCycle);
  Activity activity;
  for (const Tally& tally : tallies) {
    activity.add({static_cast<float>(tally.ones) / samples / halves,
                  static_cast<float>(tally.toggles) / samples});
  }
  uses.writeTo(activity, samples);
  for (const SimulatedMemory& memory : simulator.memories())
    activity[memory.cell()] = {0, static_cast<float>(memory.accesses()) / samples};
  for (const ClockSource& clock : simulator.sources().clocks)
    activity[clock.net] = {0.5, 2 * clock.rate};
  for (const NetSource& source : simulator.sources().random) {
    if (source.origin == NetSource::Origin::Measured) activity[source.net] = source.activity;
  }
  for (const CellId id : netlist.cells.ids()) {
    const Cell& gate = netlist.cells[id];
    if (!gate.isClockGate()) continue;
    const float open = activity[gate.enable()].probability;
    activity[id] = {open / 2, open * activity[gate.clock()].toggles};
  }
  return {std::move(activity), sampler.finish(), stepsPerCycle};
}

double lutToggles(const Netlist& netlist, const Activity& activity) {
  double total = 0;
  for (const CellId id : netlist.cells.ids())
    total += netlist.cells[id].isLut() ? activity[id].toggles : 0;
  return total;
}

}  // namespace fabc
