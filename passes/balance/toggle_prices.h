// Prices a glitch at each LUT, so that balancing can weigh what it saves.
#pragma once

#include "compiler/power/activity.h"
#include "compiler/timing/parasitics.h"

namespace fabc::balance {

/// What one more toggle of an element's LUT costs, in fF.
struct TogglePrice {
  float own = 0;
  /// The cost in the logic downstream that the toggle goes on to switch.
  float onward = 0;
};

IdVector<BlockId, TogglePrice> togglePrices(const Parasitics& parasitics,
                                            std::span<const Transitions> samples);

}  // namespace fabc::balance
