// The Verilog modules of a fabric's hard blocks.
#pragma once

#include "compiler/bitstream/bit_positions.h"

namespace fabc {

/// The bits of a hard site, which lie together. There may be none.
BitField hardSiteBits(const BitPositions& positions, const Floorplan& plan, SiteId site);

/// The module that gives a block its clocks and its settings. It has those of the ports `hold`,
/// `globals`, `bits`, `in` and `out` that have any bits.
std::string siteModuleName(const BlockType& block);

/// The modules of the block types that have a site, but for the user's models.
std::string blockModules(const BitPositions& positions, const Floorplan& plan);

/// The models of those types that are the user's. They may hold any directive, so they come last.
std::string userModels(const Floorplan& plan);

}  // namespace fabc
