// Replaces the small things that a cluster does beside its LUTs by LUTs that do the same.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// Gives each flip-flop with a load enable or a synchronous reset a LUT for its data instead. Every
/// cell keeps its id.
Netlist withoutLoadControls(Netlist netlist);

/// What an output of an adder computes from the adder's three inputs.
TruthTable adderFunction(int output);

/// Makes a LUT of one output of that adder.
void makeLutOfAdderOutput(Cell& output, const Cell& adder);

/// Makes a LUT of each output of an adder. Every cell keeps its id: the adder itself becomes a
/// constant that nothing reads.
Netlist withoutAdders(Netlist netlist);

/// Does both, and also replaces the clock gates.
Netlist withPlainLogic(Netlist netlist);

}  // namespace fabc
