// One flow's run on a design, and how well it serves the design's goals.
#pragma once

#include "compiler/pipeline/flows/requirements.h"

namespace fabc {

/// Lower is better, in the order of the members.
struct Standing {
  Misses misses;
  double objective = 0;

  bool operator<(const Standing& other) const {
    return std::tie(misses.others, misses.lateness, objective) <
           std::tie(other.misses.others, other.misses.lateness, other.objective);
  }
};

struct Attempt {
  /// Runs the passes that change the design. Those that only look at it wait until they are needed.
  static Attempt of(const Pipeline& pipeline, Design start, const Context& context);

  /// Runs the passes that are left.
  void finish(const Context& context);
  /// It must have no `failure`.
  Standing standing(const Context& context);

  const Pipeline* pipeline = nullptr;
  Design design;
  size_t done = 0;
  /// Why the design does not fit or route. It is then as far as it came.
  std::optional<Diagnostic> failure;
  /// A period that is missed.
  std::optional<Diagnostic> miss;
};

double criticalPathOf(const Design& design);

}  // namespace fabc
