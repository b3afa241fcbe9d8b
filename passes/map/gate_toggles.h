// The switching activity of an and-inverter graph, for mapping that saves power.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc::map {

/// The toggles in a cycle of each node of a netlist's graph, under the netlist's stimulus.
std::vector<float> gateToggles(const Netlist& netlist, const Aig& aig,
                               const IdVector<CellId, Literal>& literals, uint64_t seed);

}  // namespace fabc::map
