// Sorts the starts and the ends of paths into classes that have the same deadlines.
#pragma once

#include "compiler/timing/clock_network.h"

namespace fabc {

struct PointClass {
  EndKind kind = EndKind::Pad;
  /// A port has a clock only if its delay names one, and then it has no root.
  ClockId declared;
  BlockId root;
  Edge edge = Edge::Rising;
  Edge closes = Edge::Rising;  // a gate
  /// The edge of a divider's output, where that is no declared clock.
  std::optional<Edge> dividedEdge;
  float period = 0;
  uint64_t falsePaths = 0;
  std::vector<uint32_t> rules;
  std::vector<ClockChoice> choices;
  /// A port's delay is for one check.
  std::optional<TimingCheck> only;
  bool hasDelay = false;

  SourceLoc periodLoc;
  /// The shortest period of any flip-flop with the same root, or 0.
  float fastest = 0;
  std::vector<PathPoint> points;

  bool hasClock() const { return declared.valid() || root.valid(); }
  bool operator<(const PointClass& other) const { return key() < other.key(); }

 private:
  using Key = std::tuple<EndKind, ClockId, BlockId, Edge, Edge, std::optional<Edge>, float,
                         uint64_t, const std::vector<uint32_t>&, const std::vector<ClockChoice>&,
                         std::optional<TimingCheck>, bool>;
  Key key() const {
    return {kind,   declared,   root,  edge,    closes, dividedEdge,
            period, falsePaths, rules, choices, only,   hasDelay};
  }
};

struct PointClasses {
  std::vector<PointClass> starts;
  std::vector<PointClass> ends;
};

/// Adds to `nodes` the ends at resets and at the enables of gates.
PointClasses classifyPoints(const Netlist& netlist, const BlockGraph& graph,
                            const Floorplan& floorplan, const ClockNetwork& network,
                            TimingGraph& nodes);

}  // namespace fabc
