// Helps the code that writes hard cells, and that which cannot handle them.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// Fails at the first hard cell, load enable, synchronous reset or tri-state output, and says that
/// `what` cannot handle it.
void refuseHardware(const Netlist& netlist, std::string_view what);

/// A run of a memory's contents as a number, with a digit for every four bits.
std::string hexDigits(const std::vector<bool>& bits, size_t first, size_t count);

}  // namespace fabc
