// Checkers that share no code with the algorithms that they judge. Each throws on the first fault.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

void checkNetlist(const Netlist& netlist);
void checkPacking(const Packing& packing, const Floorplan& floorplan);
void checkPlacement(const Packing& packing, const Placement& placement, const Floorplan& floorplan);
void checkConstraints(const Netlist& netlist, const BlockGraph& graph, const Placement& placement,
                      const Floorplan& floorplan);
void checkRouting(const BlockGraph& graph, const Placement& placement, const Routing& routing,
                  const Device& device);

}  // namespace fabc
