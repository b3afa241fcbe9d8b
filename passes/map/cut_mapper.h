// Chooses the LUTs that cover an and-inverter graph, by priority cuts.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc::map {

/// For each gate of the graph, the leaves of the LUT that would compute it. Only those reached from
/// `roots` through these cuts are needed. With the `toggles` of each node, area is switched load.
IdLists<Id<Aig>, uint32_t> chooseCuts(const Aig& aig, std::span<const Literal> roots, int lutSize,
                                      double area, std::span<const float> toggles = {});

}  // namespace fabc::map
