// The Verilog module of one tile.
#pragma once

#include "backends/fabric_verilog/config_port.h"

namespace fabc {

struct TileModule {
  /// All that follows the module's name. It names no place, so equal tiles have equal text.
  std::string text;
  /// The connections of its instance in the top module, and the nets that it drives there.
  std::vector<std::string> connections;
  std::vector<std::string> driven;
};

/// The pads are numbered in the order of their sites.
IdVector<SiteId, uint32_t> numberPads(const Floorplan& plan);

/// The nodes that are driven in `tilesOfModule`.
std::vector<NodeId> nodesOfModule(const Features& features, Point tile);

/// A tile holds its sites, the multiplexers of the wires that start in it, and their bits.
TileModule tileModule(const Features& features, const ConfigPort& port,
                      const IdVector<SiteId, uint32_t>& padNumbers, Point tile);

}  // namespace fabc
