// The delays and the timing of a routed design.
#pragma once

#include "compiler/ir/design.h"
#include "compiler/timing/timer.h"

namespace fabc {

/// The delay of every connection along its route.
ConnectionDelays routedDelays(const BlockGraph& graph, const Placement& placement,
                              const IdVector<BlockId, RouteTree>& trees, const Device& device);

/// A routed design, timed with the pins and the taps that its routing has.
struct RoutedTiming {
  explicit RoutedTiming(const Design& design);

  ConnectionDelays delays;
  Timer timer;
};

}  // namespace fabc
