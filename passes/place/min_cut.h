// Min-cut placement, which is the alternative to the analytic start.
#pragma once

#include "passes/place/place.h"

namespace fabc::place {

/// Places the clusters by recursive bisection with terminal propagation (Dunlop and Kernighan,
/// 1985). Each element is at its cluster's tile, and each pad on the ring. Regions only attract
/// their clusters, so the result still has to be made legal.
FlatPlacement placeByMinCut(const PlacementProblem& problem, const Packing& packing,
                            const Context& context);

}  // namespace fabc::place
