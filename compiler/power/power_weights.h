// Weights that make packing, placement and routing save energy.
#pragma once

#include "compiler/ir/design.h"
#include "compiler/support/context.h"

namespace fabc {

/// Weighs each net's wirelength by its activity: a busy net's wire costs more than a quiet one's.
class PowerWeights {
 public:
  /// All nets weigh 1.
  PowerWeights() = default;
  /// `share`, from 0 to 1, is how much of a net's weight follows its activity. The mean stays 1.
  PowerWeights(const Design& design, double share, const Context& context);

  float of(BlockId net) const { return nets_.empty() ? 1 : nets_[net]; }
  /// What clocking a cluster costs, in tiles of wire, with a clock gate or without one.
  float clockCost(bool gated) const { return gated ? gatedClock_ : clock_; }

 private:
  IdVector<BlockId, float> nets_;
  float clock_ = 0;
  float gatedClock_ = 0;
};

}  // namespace fabc
