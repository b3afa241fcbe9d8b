// The island generator, version 1. Chips may have been made from it: its nodes, switches and their
// order never change. A better generator is a new version beside this one.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

Device generateIsland(const RoutingSpec& routing, Floorplan floorplan, int channelWidth);

/// The estimate errs high. It serves to refuse a fabric before building it.
double islandSwitchesPerTrack(const FabricSpec& spec, CoreSize size);

}  // namespace fabc
