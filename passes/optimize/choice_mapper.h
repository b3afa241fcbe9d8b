// Maps a graph in which a node may have several structures, to learn which of them make good LUTs.
#pragma once

#include "passes/optimize/round.h"

namespace fabc::optimize {

struct MappedCut : SmallCut {
  /// The most gates on a path from a leaf.
  int height = 0;
};

/// The cut of each node in a cover that weighs depth against LUTs. Other nodes have none.
std::vector<MappedCut> mapChoices(const Round& round);

}  // namespace fabc::optimize
