#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The same behaviour with no clock gate: each gated flip-flop runs on the gate's clock, and keeps
/// its value through a multiplexer. Every cell keeps its id: a gate becomes a constant that
/// nothing reads.
Netlist withoutClockGates(Netlist netlist);

size_t countGatedFlipFlops(const Netlist& netlist);

}  // namespace fabc
