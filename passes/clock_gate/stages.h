// Sequential gating: carrying an enable to the pipeline stage after its own, or the one before.
#pragma once

#include "passes/clock_gate/gating_model.h"

namespace fabc::clock_gate {

/// A group of flip-flops to gate, with the reason that they may be.
struct StageGating {
  Invariant::Kind kind = Invariant::Kind::Stable;
  std::vector<CellId> flipFlops;
  /// If they are stable, the clock gate of the stage before. If they are unobserved, the flip-flop
  /// that hides them while it has `value`.
  CellId cause;
  bool value = false;
  double saving = 0;
};

/// Returns the gating that saves the most, if any saves.
std::optional<StageGating> bestStageToGate(const GatingModel& model);

}  // namespace fabc::clock_gate
