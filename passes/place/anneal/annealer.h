// Improves a legal placement by simulated annealing.
#pragma once

#include "passes/place/anneal/anneal_model.h"

namespace fabc::place {

struct AnnealSchedule {
  int rounds = 0;
  int movesPerUnit = 0;  // in each round
  /// Temperatures are in tiles of wire, as costs are.
  float firstTemperature = 0;
  float lastTemperature = 0;
};

/// Improves `tiles`, a legal place for each unit. Each round cuts the device in two, and anneals
/// the halves side by side, each seeing the other as it was when the round began. The result is the
/// best of the last rounds, by wire and critical path.
void anneal(AnnealModel& model, IdVector<UnitId, Point>& tiles, TimingWeights& timing,
            const AnnealSchedule& schedule, const Context& context);

}  // namespace fabc::place
