// The back ends that write a partition.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// Writes the part of each vertex, as the partition file of hMETIS does.
BackendInfo blocksBackend();
/// Writes a netlist for each part, and a top netlist that joins them.
BackendInfo partsBackend();

}  // namespace fabc
