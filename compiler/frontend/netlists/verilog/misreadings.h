// Keeps Yosys's `read_verilog` from the Verilog that it is known to get wrong.
#pragma once

#include "compiler/frontend/netlists/verilog/verilog_design.h"

namespace fabc::verilog {

/// Yosys 0.23 takes the value in `x[i +: 8] <= value` for unsigned. This rewrites each such value
/// that may be signed, so that it is worked out at the part's width with its own signedness.
void keepSignsInPartWrites(VerilogDesign& design);

/// Yosys gives `notif0` the enable of `notif1`, so this fails at one in a module that is used.
void refuseNotif0(const VerilogDesign& design, const llvm::StringSet<>& used);

}  // namespace fabc::verilog
