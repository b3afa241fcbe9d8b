// Rewrites the LUTs of a placed design's longest paths, by the times at which their inputs arrive.
#pragma once

#include "compiler/ir/design.h"
#include "compiler/timing/distances.h"

namespace fabc::tighten {

struct Remapped {
  Netlist netlist;
  /// Where each cell was, or for a new LUT, where the LUT that it serves was.
  IdVector<CellId, Point> homes;
  size_t copies = 0;
  size_t cones = 0;
};

/// Works through the LUTs in order, on those that a path of more than `1 - ambition` times the
/// longest still passes. Such a LUT takes in the late LUTs before it, and hands its early inputs to
/// new ones; or it gets a copy of a late LUT beside it. At most `room` more elements are needed.
Remapped remapLongestPaths(const Design& design, const DelayTable& delays, float ambition,
                           size_t room);

}  // namespace fabc::tighten
