#pragma once

#include "compiler/analysis/timer.h"
#include "compiler/ir/design.h"

namespace fabc {

/// The delay of every connection along its route.
ConnectionDelays routedDelays(const BlockGraph& graph, const Placement& placement,
                              const IdVector<BlockId, RouteTree>& trees, const Device& device);

}  // namespace fabc
