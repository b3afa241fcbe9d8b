// What reports call each block, and where in the source they say that it is.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

struct BlockLabel {
  std::string name;
  SourceLoc loc;
};

/// A net with several names goes by one that its own instance declares. A LUT whose net has none is
/// `(toward total[3])`, after the nearest named net that it helps to compute, and further such LUTs
/// are `(toward total[3] #2)` and so on.
IdVector<BlockId, BlockLabel> labelBlocks(const Design& design, const BlockGraph& graph);

}  // namespace fabc
