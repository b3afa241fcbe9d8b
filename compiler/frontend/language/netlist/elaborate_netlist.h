// Turns a `netlist` declaration and its arguments into a flat `Netlist`.
#pragma once

#include "compiler/frontend/language/modules.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

class Fabric;

/// The netlist uses what hardware the fabric has. With no fabric, it is plain logic.
Netlist elaborateNetlist(Modules& modules, Definition netlist,
                         std::span<const NamedValue> arguments, SourceLoc usedAt,
                         const Fabric* fabric);

}  // namespace fabc
