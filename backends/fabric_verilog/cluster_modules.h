// The Verilog modules of a logic cluster.
#pragma once

#include "compiler/bitstream/bit_positions.h"

namespace fabc {

/// The bits of a cluster, which lie together.
BitField clusterBits(const BitPositions& positions, const ClusterType& type, SiteId site);

/// Declares the net `name`, and drives it with the global network that `select` chooses.
std::string globalChoice(const std::string& name, int networks, std::string_view select);

/// `fabric_cluster` and the modules inside it, with only the parts that this fabric has.
std::string clusterModules(const BitPositions& positions, const Floorplan& plan);

}  // namespace fabc
