// The glitches that a LUT makes because its inputs change at different times.
#pragma once

#include "passes/guard/wave.h"

namespace fabc::guard {

struct Hazards {
  float glitches = 0;  // in a cycle
  /// The mean time of a net's changes, in LUT delays. It is often far below the net's level.
  float arrival = 0;
};

/// Takes each input to change at most once in a cycle, at its arrival.
Hazards findHazards(const Covers& covers, const WavePins& inputs, std::span<const float> arrivals);

}  // namespace fabc::guard
