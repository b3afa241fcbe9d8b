// Verilog and SystemVerilog, which Yosys elaborates and does not synthesise.
#pragma once

#include "compiler/frontend/netlists/read_netlist.h"

namespace fabc::verilog {

/// File lists must have been expanded.
Netlist readVerilog(const NetlistFiles& request, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc::verilog
