// Tidies a netlist into the logic gates that its author would draw, for partitioning.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The netlist as a person would draw it. The front end spells a name as a wire, and an exclusive
/// or as three gates and an inverter: this drops the wires and joins such pieces again. A netlist
/// of LUTs, as written or as mapped, keeps them all. Clock gates, adders and load controls become
/// logic, since neither a gated clock nor a carry can pass through a port.
Netlist asGates(const Netlist& netlist);

}  // namespace fabc
