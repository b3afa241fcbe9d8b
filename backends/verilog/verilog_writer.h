#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// One flat module of Verilog-2001, with a port for each bit.
std::string verilogText(const Netlist& netlist);

BackendInfo verilogBackend();

}  // namespace fabc
