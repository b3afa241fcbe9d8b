// Names for a device's tiles and nodes, for FASM and for the fabric's Verilog. Users' files hold
// them, so they never change. docs/reference/fasm.md lists them.
#pragma once

#include <string>

#include "compiler/ir/device/device.h"

namespace fabc {

/// Gives a name such as `X3Y4`.
std::string tileName(Point tile);

/// A node belongs to the tile in which it is driven.
class NodeNames {
 public:
  explicit NodeNames(const Device& device);

  /// The nodes that are driven in a tile, by rising id.
  std::span<const NodeId> nodesAt(Point tile) const { return nodes_[tileId(tile)]; }
  Point tileOf(NodeId node) const { return device_.nodes[node].from; }
  /// The node's name within its tile: `E4_2`, `IN5`, `LE3`, `PAD0_IN`, `PAD0_OUT`,
  /// `PAD0_ENABLE` or `BLOCK_address0_3`.
  std::string local(NodeId node) const;
  /// The node's name with its tile's, such as `X3Y4_E4_2`.
  std::string full(NodeId node) const { return tileName(tileOf(node)) + '_' + local(node); }

 private:
  using TileId = Id<struct TileTag>;
  TileId tileId(Point tile) const { return TileId(device_.floorplan.tileIndex(tile)); }
  char headingOf(const Node& wire) const;

  const Device& device_;
  IdLists<TileId, NodeId> nodes_;
  std::string headings_;              // a letter for each class of wire
  IdVector<NodeId, uint32_t> ranks_;  // a wire's number among like wires of its tile
};

}  // namespace fabc
