#pragma once

#include "compiler/ir/netlist.h"

namespace fabc {

/// 64 patterns at once. `values` comes with the inputs and flip-flops, and gets the LUTs.
void simulate(const Netlist& netlist, IdVector<CellId, uint64_t>& values);

}  // namespace fabc
