#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// Flat `.names` and `.latch`, with the netlist's own names wherever BLIF can spell them.
std::string blifText(const Netlist& netlist);

BackendInfo blifBackend();

}  // namespace fabc
