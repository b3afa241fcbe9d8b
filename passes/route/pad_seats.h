// Moves pads within their tiles, where the few wires that a pad meets keep a design from routing.
#pragma once

#include "compiler/support/random.h"
#include "passes/route/route.h"

namespace fabc::route {

/// With more nodes shared than this, the channel is just too narrow.
constexpr size_t kFewShared = 6;

/// The pads that may be to blame for a failure, and are free to take another site of their tile.
/// There are none if the failure is also away from pads.
std::vector<BlockId> padsToBlame(const RoutingProblem& problem, const RouteResult& failure);

/// Gives each of `pads` another site in its tile, and the pad that had that site the old one.
void reseatPads(std::span<const BlockId> pads, const BlockGraph& graph, const Floorplan& floorplan,
                Placement& placement, Random& random);

}  // namespace fabc::route
