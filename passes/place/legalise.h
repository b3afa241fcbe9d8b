#pragma once

#include "passes/place/fences.h"

namespace fabc::place {

/// A logic tile of its own for each cluster, near its wish. Crowds spread outwards in order.
/// Fails if the clusters that are bound to regions do not fit them.
std::vector<Point> legaliseClusters(const Floorplan& floorplan, std::span<const Position> wishes,
                                    const Packing& packing, const Fences& fences);

}  // namespace fabc::place
