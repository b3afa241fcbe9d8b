// The fabric's Verilog with a design already loaded.
#pragma once

#include "backends/fabric_verilog/config_port.h"
#include "backends/fabric_verilog/design_ports.h"
#include "compiler/bitstream/bitstream.h"

namespace fabc {

/// The name is an escaped identifier, with an ending that no other generated module has.
std::string preloadedModuleName(std::string_view design);

/// `fabric_preloaded.v`: the fabric with the bitstream as a constant, behind the design's ports.
std::string preloadedText(std::string_view design, const DesignPorts& ports,
                          const Bitstream& bitstream, const ConfigPort& port, size_t pads);

}  // namespace fabc
