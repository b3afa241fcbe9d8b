// How many LUTs may lie on a path to each output and flip-flop.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc::guard {

/// The limits also serve any netlist with the same outputs and flip-flops, in the same order.
class DepthLimits {
 public:
  /// Endpoints with the same deadline share the depth of the deepest of them, so that the slack of
  /// a slow clock is not lent to a fast one.
  DepthLimits(const Netlist& netlist, bool keepDepth);

  bool areMetBy(const Netlist& netlist) const;
  /// The highest level that each cell may have for the endpoints that it drives itself.
  IdVector<CellId, int> ofDrivers(const Netlist& netlist) const;

 private:
  std::vector<int> limits_;  // by endpoint
};

}  // namespace fabc::guard
