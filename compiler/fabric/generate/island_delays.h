// The delays and the loads of an island fabric's wires and pins.
#pragma once

#include "compiler/fabric/generate/channels.h"

namespace fabc {

/// The device's graph must be complete, with its fan-out.
void giveIslandDelays(const RoutingSpec& routing, const Channels& channels, Device& device);

}  // namespace fabc
