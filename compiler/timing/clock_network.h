// The ways that clocks take from their sources, through logic and dividers, to the flip-flops. A
// pad or an element drives a global network at no cost, so only those ways take time.
#pragma once

#include "compiler/timing/clock_domains.h"
#include "compiler/timing/clock_roles.h"

namespace fabc {

/// The way that a wave took through a LUT that has several.
struct ClockChoice {
  uint32_t lut = 0;
  uint32_t way = 0;
  bool isSelected = false;  // by another input, which then holds for many cycles

  auto operator<=>(const ClockChoice&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// A clock as it is on one net, having come one way.
struct ClockWave {
  struct Source {
    WaveId from;
    ConnectionId wire;  // none through a flip-flop
    float delay = 0;    // apart from the wire and its pin
  };

  BlockId root;
  ClockId declared;
  /// The edges of the clock at which the net rises and falls. Behind a divider that is no declared
  /// clock, they are the same.
  std::array<Edge, 2> edges{Edge::Rising, Edge::Falling};
  std::vector<ClockChoice> choices;
  std::vector<Source> sources;

  Edge causeOf(Edge own) const { return edges[own == Edge::Rising ? 0 : 1]; }
};

class ClockNetwork {
 public:
  /// An enable, which must be still from one edge of a clock to another.
  struct Gate {
    ConnectionId enable;
    WaveId wave;  // at the gate's output
    Edge opens;
    Edge closes;
  };

  ClockNetwork(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan);

  /// Each wave comes after its sources.
  const IdVector<WaveId, ClockWave>& waves() const { return waves_; }
  /// The waves on the clock pin of a block that has one.
  std::span<const WaveId> wavesInto(BlockId block) const;
  /// The wave of a clock that is defined on an output, if it is.
  WaveId waveLeaving(ClockId clock) const;
  const std::map<BlockId, ClockLogic>& logic() const { return logic_; }
  const std::vector<Gate>& gates() const { return gates_; }
  /// A block that is clocked through a LUT, or else the output that the clock goes to.
  BlockId blockBehind(BlockId lut) const { return behind_.at(lut); }
  bool hasSkew() const { return hasSkew_; }
  /// Counts the sets of clocks that are related or meet on a net.
  int familyCount() const;

 private:
  using Waves = std::vector<WaveId>;

  const TimingMark& clockMarkOf(BlockId block) const;
  std::vector<BlockId> makersOf(BlockId net) const;
  void visit(BlockId net);
  void addWavesOf(BlockId net);
  void addWave(ClockWave wave, Waves& list);
  void passThroughLut(BlockId lut, Waves& list);
  /// The waves that `clock` is made of, under its name.
  void relabel(const Waves& waves, ClockId clock, bool inverted, Waves& list);
  const Waves& pinWavesOf(BlockId block);
  void addOutput(BlockId pad);
  void markBehind(BlockId block, BlockId net);

  const Netlist& netlist_;
  const BlockGraph& graph_;
  const Floorplan& floorplan_;
  const TimingRules& rules_;
  std::map<BlockId, ClockLogic> logic_;
  IdVector<WaveId, ClockWave> waves_;
  std::map<BlockId, Waves> onNet_;
  std::map<std::pair<BlockId, uint32_t>, Waves> onPin_;  // by the net and the block's mark
  std::map<ClockId, WaveId> leaving_;
  std::map<BlockId, BlockId> behind_;
  std::vector<Gate> gates_;
  bool hasSkew_ = false;
};

}  // namespace fabc
