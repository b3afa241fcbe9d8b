// Cuts carry chains that are taller than a fabric has room for.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc::pack {

/// An equal netlist with no chain of more than `longest` adders. At a cut, one more adder brings
/// the carry out as its sum, and another takes it in. Where that leaves no room, the adders become
/// LUTs.
Netlist withShortChains(const std::shared_ptr<const Netlist>& netlist, size_t longest);

}  // namespace fabc::pack
