// Solves a resistor network by nodal analysis.
#pragma once

#include <span>
#include <vector>

#include "compiler/geometry/wire_graph.h"

namespace fabc::cdctree {

/// The voltages of a network of resistors. `conductances` go with the items of the graph's
/// neighbour lists; `toGround` and `fed` with its junctions. Each component must reach the ground.
std::vector<double> solveVoltages(const WireGraph& graph, std::span<const double> conductances,
                                  std::span<const double> toGround, std::span<const double> fed);

}  // namespace fabc::cdctree
