// The step of CDCTree that turns currents into a tree.
#pragma once

#include "passes/cdctree/resistor_network.h"

namespace fabc::cdctree {

/// Grows a track from every terminal at once along the edges of least current, until all are one.
/// Every target must have a way to an origin.
void growTracks(const ResistorNetwork& network, WireTree& tree);

}  // namespace fabc::cdctree
