// Sizes the instances of VTR's primitives that set no widths.
#pragma once

#include "compiler/frontend/netlists/verilog/verilog_design.h"

namespace fabc::verilog {

/// Each width becomes that of the widest signal on the ports that it governs.
void sizePrimitives(VerilogDesign& design);

}  // namespace fabc::verilog
