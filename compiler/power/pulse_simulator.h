// Event-driven simulation with delays.
#pragma once

#include "compiler/power/activity.h"
#include "compiler/timing/parasitics.h"

namespace fabc {

/// Delays are in whole ps. Wires pass every pulse. A LUT swallows those shorter than its own delay,
/// which is that of its fastest pin; what a slower pin adds counts with the wire.
struct PulseDelays {
  explicit PulseDelays(const Parasitics& parasitics);
  /// Takes over a change to a connection into a LUT.
  void update(const Parasitics& parasitics, ConnectionId input);

  /// The delay from the clock's edge to the output of a flip-flop or an input pad.
  IdVector<BlockId, uint32_t> launch;
  IdVector<ConnectionId, uint32_t> transport;
  IdVector<BlockId, uint32_t> inertia;
};

/// Works LUT by LUT, in the graph's order: each net's waveform is the sorted times at which it
/// toggles. Transitions are laid end to end in time, so that one pass over a LUT simulates them
/// all.
class PulseSimulator {
 public:
  using Time = uint64_t;
  static uint64_t withinTransition(Time time) { return time % (Time{1} << kTimeBits); }

  PulseSimulator(const Parasitics& parasitics, const PulseDelays& delays);

  /// Forgets every waveform, and launches those of the flip-flops and the pads.
  void start(const Transitions& sample, uint64_t lanes);
  /// The waveform of an element's LUT. It lasts until the next call, unless it is kept.
  std::span<const Time> evaluate(BlockId element);
  /// Makes the last result the waveform of an element with no flip-flop.
  void keep(BlockId element);
  /// The waveform of a net that was launched or kept.
  std::span<const Time> waveform(BlockId net) const {
    return std::span(times_).subspan(starts_[net], counts_[net]);
  }
  /// The number of toggles that have reached LUT pins since `start`.
  size_t events() const { return pinEvents_; }
  /// Whether there are too many toggles to keep, so that later LUTs lose all but a few. In a chain
  /// of parity gates they grow with the square of its length.
  bool saturated() const { return kept_ > kMostKept; }

 private:
  static constexpr int kTimeBits = 48;
  static constexpr size_t kMostKept = 16'000'000;

  const BlockGraph& graph_;
  const Netlist& netlist_;
  const PulseDelays& delays_;
  const Transitions* sample_ = nullptr;
  TruthTable wire_ = TruthTable::variable(1, 0);
  std::vector<Time> times_;  // each waveform has an end mark
  size_t kept_ = 0;
  IdVector<BlockId, size_t> starts_;
  IdVector<BlockId, size_t> counts_;
  size_t pinEvents_ = 0;
};

}  // namespace fabc
