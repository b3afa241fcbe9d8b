#pragma once

#include "compiler/ir/design.h"
#include "compiler/support/context.h"

namespace fabc {

/// What energy makes of wirelength: a busy net's wire costs more than a quiet one's.
class PowerWeights {
 public:
  /// All nets weigh 1.
  PowerWeights() = default;
  /// `share`, from 0 to 1, is how much of a net's weight follows its activity. The mean stays 1.
  PowerWeights(const Design& design, double share, const Context& context);

  float of(BlockId net) const { return nets_.empty() ? 1 : nets_[net]; }
  /// In tiles of wire: what a cluster takes once it has a flip-flop, with no gate and with one.
  float clockCost(bool gated) const { return gated ? gatedClock_ : clock_; }

 private:
  IdVector<BlockId, float> nets_;
  float clock_ = 0;
  float gatedClock_ = 0;
};

}  // namespace fabc
