#pragma once

#include "compiler/ir/design.h"

namespace fabc {

/// A logic tile of its own for each cluster, near its wish. Crowds spread outwards in order.
std::vector<Point> legaliseClusters(const Floorplan& floorplan, std::span<const Position> wishes);

}  // namespace fabc
