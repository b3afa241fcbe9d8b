// Moves clusters from the positions that they wish for to legal tiles.
#pragma once

#include "passes/place/fences.h"

namespace fabc::place {

/// Gives each cluster a logic tile of its own, near its wish. Crowds spread outwards in order.
/// Fails if the clusters that are bound to regions do not fit them.
std::vector<Point> legaliseClusters(const Floorplan& floorplan, std::span<const Position> wishes,
                                    const Packing& packing, const Fences& fences);

}  // namespace fabc::place
