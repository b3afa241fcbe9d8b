// The top module of the fabric's Verilog, and its timing constraints.
#pragma once

#include "backends/fabric_verilog/config_port.h"

namespace fabc {

/// The text of `fabric.v`. It depends on the device alone, and on no design.
std::string fabricText(std::string_view name, const Features& features, const ConfigPort& port);

/// The text of `fabric.sdc`, which cuts every loop of `fabric.v`.
std::string loopConstraints(const Features& features);

}  // namespace fabc
