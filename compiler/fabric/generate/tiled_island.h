// The island generator, version 2, in which no switch depends on where its tile is. Like those of
// version 1, its nodes, switches and their order never change. docs/internals/generators.md
// explains it.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

Device generateTiledIsland(const FabricSpec& spec, Floorplan floorplan, int channelWidth);

}  // namespace fabc
