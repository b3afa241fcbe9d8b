// Counts a netlist's gated flip-flops, and replaces its clock gates by logic.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// Returns an equivalent netlist with no clock gate: each gated flip-flop runs on the ungated
/// clock, and keeps its value through a multiplexer. Every cell keeps its id: a clock gate becomes
/// a constant that nothing reads.
Netlist withoutClockGates(Netlist netlist);

size_t countGatedFlipFlops(const Netlist& netlist);

}  // namespace fabc
