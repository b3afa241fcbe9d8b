// Lengthens the routes of paths that are too fast.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

/// Sends connections of a routed design on detours until every hold check is met, or no free wires
/// help. Returns how many detours it took.
size_t mendHold(Design& design);

}  // namespace fabc
