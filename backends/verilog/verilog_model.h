// A netlist as Verilog that can stand in for its source in the source's own testbench.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// Gives one module with the source's name and ports, which has no delays and no races. See
/// docs/reference/formats.md.
std::string verilogModel(const Netlist& netlist);

}  // namespace fabc
