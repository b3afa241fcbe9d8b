// Finds the part of a large fabric in which a small design can stay close to its pads.
#pragma once

#include "passes/place/fences.h"

namespace fabc::place {

/// The least square at the core's lower left that has room for the design, and for its pads along
/// its edges. It is the whole core if a rule ties some of the design to a place of its own.
CoreSize cornerFor(const BlockGraph& graph, const Floorplan& floorplan, const Fences& fences);

}  // namespace fabc::place
