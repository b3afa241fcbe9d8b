// The `timed_verilog` back end: the routed netlist with its delays, and a test of its glitches.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo timedVerilogBackend();

}  // namespace fabc
