// From a bitstream back to a netlist, with nothing but the device and the names to go on.
#pragma once

#include "compiler/bitstream/bitstream.h"
#include "compiler/bitstream/symbols.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The circuit that `bitstream` makes of `device`, found by following multiplexers back from the
/// output pads. It sees nothing of the packing, the placement or the routing. Refuses a bitstream
/// for another device, and settings that are no circuit over the named pads.
Netlist decode(const Device& device, const Bitstream& bitstream, const Symbols& symbols);

}  // namespace fabc
