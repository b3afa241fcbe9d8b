// The `verilog` back end, which writes a netlist as Verilog.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// Gives one flat module of Verilog-2001, with a port for each bit, and the models of its hard
/// cells.
std::string verilogText(const Netlist& netlist);

BackendInfo verilogBackend();

}  // namespace fabc
