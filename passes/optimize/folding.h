// Removes the adders, load enables and synchronous resets that have nothing left to do.
#pragma once

#include <optional>

#include "compiler/ir/device/site_types.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc::optimize {

/// Cuts a chain where its carry is constant, and makes logic of an adder that then stands alone.
/// Drops constant enables and resets. What `cluster` lacks also becomes logic, if it is given. The
/// proof of all this takes only hashing. There is no result if nothing changes.
std::optional<Netlist> foldHardware(const Netlist& netlist, const ClusterType* cluster);

}  // namespace fabc::optimize
