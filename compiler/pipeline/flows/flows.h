// From a design's goals to its passes.
#pragma once

#include "compiler/pipeline/flows/edit.h"

namespace fabc {

struct Flows {
  /// The first candidate that keeps to the design's limits wins. Only `minimize power` has several.
  std::vector<PassList> candidates;
  /// For `minimize power`: the fastest flow, which it is measured against.
  PassList reference;
};

/// The passes that are `given`, or else what is left of the whole flow. The goals set the options
/// that are left open.
Flows flowsFor(const Design& design, const std::optional<PassList>& given);

}  // namespace fabc
