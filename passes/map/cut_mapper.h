// Chooses the LUTs that cover an and-inverter graph, by priority cuts.
#pragma once

#include "compiler/logic/aig.h"
#include "compiler/logic/hard_paths.h"

namespace fabc::map {

struct CoverTask {
  const Aig& aig;
  std::vector<Literal> roots;
  /// For each node, whether it is a barrier that takes no LUT and no time.
  std::vector<bool> isWire;
  int lutSize = 0;
  /// From 0 to 1, how much depth may be given up.
  double area = 0;
  /// With the toggles of each node, area is switched load.
  std::vector<float> toggles;
  /// The paths through hard cells, in whole levels and in the times of `DelayModel`.
  HardPaths hardLevels;
  HardPaths hardTimes;
  /// The nodes of the two operands of each adder.
  std::vector<std::array<uint32_t, 2>> adders;
};

/// The depth that is allowed, where `least` can be reached. An even weight allows half as deep
/// again.
inline double relaxedDepth(int least, double area) {
  constexpr double kAnyDepth = 1e9;
  return area < 1 ? std::min(least * (1 + area / (1 - area) / 2), kAnyDepth) : kAnyDepth;
}

using NodeLeaves = IdLists<Id<Aig>, uint32_t>;

/// For each gate of the graph, the leaves of the LUT that would compute it. Only those reached from
/// the roots through these cuts are needed.
NodeLeaves chooseCuts(const CoverTask& task);

struct CutChoices {
  /// For each gate that leads to a root its cuts, each as its size and then its leaves.
  NodeLeaves cuts;
  /// For each node, how many LUTs are likely to read it if it becomes one.
  std::vector<float> expectedReaders;
};

/// The best few cuts of each gate, for area and for depth.
CutChoices collectCuts(const CoverTask& task);

}  // namespace fabc::map
