// Keeps Yosys's `read_verilog` from the Verilog that it is known to get wrong.
#pragma once

#include "compiler/frontend/netlists/verilog/verilog_design.h"

namespace fabc::verilog {

/// Rewrites two kinds of assignment in the copies.
/// - Yosys 0.23 takes the value in `x[i +: 8] <= value` for unsigned, and 0.69 too does not widen
///   the one in `memory[i][7:0] <= value`. Where that can matter, the value is worked out at the
///   part's width, with its own signedness.
/// - Some builds of Yosys 0.69 let `a` win in `if (c) begin if (d) q <= a; q <= b; end`. If the one
///   on PATH does, each non-blocking assignment gets an `if (1)`, since those keep their order.
void protectAssignments(VerilogDesign& design, SourceLoc request);

/// Yosys gives `notif0` the enable of `notif1`, so this fails at one in a module that is used.
void refuseNotif0(const VerilogDesign& design, const llvm::StringSet<>& used);

}  // namespace fabc::verilog
