// What a build runs: one pipeline, or for `minimize power` the most frugal that is fast enough.
#pragma once

#include "compiler/pipeline/pipeline.h"

namespace fabc {

/// The share by which `minimize power` may lengthen the critical path, if there is no deadline.
constexpr double kDelayForPower = 0.05;

struct Plan {
  std::vector<Pipeline> candidates;
  /// The fastest flow, as far as `route`. Without it, there is only one candidate.
  std::optional<Pipeline> reference;

  /// Also reports which pipeline ran and, against the reference, what each of its passes saved.
  /// If it fails, the design is as far as it came.
  void run(Design& design, const Context& context) const;
};

}  // namespace fabc
