// Where the hard blocks of a generated fabric stand.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

/// For each tile of the plan, the type of the block whose middle tile it is, if there is one.
/// `taken` marks the obstacles' tiles, and gains those of the blocks.
std::vector<SiteTypeId> placeBlocks(const FabricSpec& spec, const Floorplan& plan,
                                    std::vector<bool>& taken);

/// The sites of each type in a core with no obstacles. It is cheap at any size, and may count a few
/// blocks too many where one at a given tile breaks a column.
Demand estimateSites(const FabricSpec& spec, CoreSize size);

SiteType hardSiteType(const BlockType& block);

}  // namespace fabc
