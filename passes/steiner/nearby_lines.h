// Limits the Steiner search to the lines near a tree.
#pragma once

#include "compiler/geometry/wire_tree.h"

namespace fabc::steiner {

/// The part of the escape graph that a tree like `paths` could use, merged: lines from the
/// terminals and from the corners that the tree rounds, each a few times as long as the paths
/// nearby, and shorter ones from the obstacles that those run into. The paths themselves are among
/// them. Lines are shortened until the junctions are in proportion to the terminals.
LineSet nearbyLines(const ObstacleIndex& obstacles, const PlaneNet& net, const KeyPaths& paths);

}  // namespace fabc::steiner
