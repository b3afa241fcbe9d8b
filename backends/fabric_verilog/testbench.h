// The testbench that loads a bitstream into the fabric's Verilog and checks it.
#pragma once

#include "backends/fabric_verilog/config_port.h"
#include "backends/fabric_verilog/design_ports.h"
#include "compiler/bitstream/bitstream.h"
#include "compiler/ir/design.h"

namespace fabc {

/// The text of `fabric_tb.v`. It holds the bitstream's size and hash, and reads the bits.
std::string fabricTestbench(const Design& design, const DesignPorts& ports,
                            const Bitstream& bitstream, const ConfigPort& port);

}  // namespace fabc
