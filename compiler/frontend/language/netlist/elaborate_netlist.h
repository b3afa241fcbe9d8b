// Turns a `netlist` declaration and its arguments into a flat `Netlist`.
#pragma once

#include "compiler/frontend/language/modules.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

Netlist elaborateNetlist(Modules& modules, Definition netlist,
                         std::span<const NamedValue> arguments, SourceLoc usedAt);

}  // namespace fabc
