#pragma once

#include "compiler/power/activity.h"
#include "compiler/timing/parasitics.h"

namespace fabc::balance {

/// What one more toggle of an element's LUT costs, in fF.
struct TogglePrice {
  float own = 0;
  /// In the logic that it goes on to toggle.
  float onward = 0;
};

IdVector<BlockId, TogglePrice> togglePrices(const Parasitics& parasitics,
                                            std::span<const Transitions> samples);

}  // namespace fabc::balance
