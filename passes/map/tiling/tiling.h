// Replaces each memory and product by blocks of the fabric and the glue logic that joins them.
#pragma once

#include "compiler/ir/device/fabric.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc::map {

/// Returns `netlist` itself if every hard cell already is a mode of a block. Otherwise the result
/// is raw, and is derived from it. Fails at a cell that the fabric's blocks cannot hold.
std::shared_ptr<const Netlist> tiled(const std::shared_ptr<const Netlist>& netlist, bool isSource,
                                     const FabricOutline& fabric);

}  // namespace fabc::map
