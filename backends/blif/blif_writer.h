// The `blif` back end, which writes a netlist as flat BLIF.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// Writes `.names` and `.latch`, with the netlist's own names wherever BLIF can spell them.
std::string blifText(const Netlist& netlist);

/// Ends the line, with a comment if a name's last backslash would otherwise continue it.
std::string blifLine(const std::string& words);

BackendInfo blifBackend();

}  // namespace fabc
