// What every generator builds its routing graph from.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/ir/device/heading.h"

namespace fabc {

/// A pair of tracks, one each way.
struct Lane {
  int segment;
  int stagger;
};

/// Each lane goes to the segment furthest behind its share, which also interleaves the kinds.
std::vector<Lane> dealLanes(const RoutingSpec& routing, int count);

}  // namespace fabc
