// Finds the flip-flops that always equal a constant or another flip-flop, and removes them.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc::optimize {

/// A free initial value is taken as 0. The search sees through adders and load controls.
MergedFlipFlops findMerges(const Netlist& netlist);

/// Each removed flip-flop becomes a wire, an inverter or a constant. Dead cells are dropped.
Netlist withMerges(Netlist netlist, const MergedFlipFlops& merged);

}  // namespace fabc::optimize
