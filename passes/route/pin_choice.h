// Chooses the LUT pin of each connection so as to save power.
#pragma once

#include "compiler/ir/design.h"
#include "compiler/support/context.h"
#include "compiler/timing/timer.h"

namespace fabc::route {

/// The LUT pins that switch the least, of those that make no timed path longer than its group's
/// longest. A pin far from the LUT's output drives many more transistors.
LutPins choosePinsForPower(const Design& design, const Context& context);

}  // namespace fabc::route
