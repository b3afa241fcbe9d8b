// Chooses the LUTs that cover an and-inverter graph, by priority cuts.
#pragma once

#include "compiler/logic/aig.h"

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
};

using NodeLeaves = IdLists<Id<Aig>, uint32_t>;

/// For each gate of the graph, the leaves of the LUT that would compute it. Only those reached from
/// the roots through these cuts are needed.
NodeLeaves chooseCuts(const CoverTask& task);

}  // namespace fabc::map
