// A design's placement constraints, as the tiles that each block may take.
#pragma once

#include <map>

#include "compiler/ir/design.h"

namespace fabc::place {

class Fences {
 public:
  /// Fails if some element or hard block is left no tile at all.
  Fences(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan);

  bool binds(BlockId block) const {
    return graph_[block].regions != 0 || graph_.constraintsOf(block).pin;
  }
  bool allows(BlockId block, Point tile) const;
  /// The nearest allowed tile, for a block that is bound.
  Point nearest(BlockId block, Point tile) const;
  /// Where one of the rules on an element is written.
  SourceLoc ruleLoc(BlockId element) const;

 private:
  struct Area {
    std::vector<Point> nearest;  // by tile
    size_t room = 0;
  };

  using AreaKey = std::pair<uint64_t, SiteTypeId>;

  AreaKey keyOf(BlockId block) const { return {graph_[block].regions, typeOf_[block]}; }
  Area survey(AreaKey key) const;
  void addArea(BlockId block);

  const Netlist& netlist_;
  const BlockGraph& graph_;
  const Floorplan& floorplan_;
  IdVector<BlockId, SiteTypeId> typeOf_;
  std::map<AreaKey, Area> areas_;
};

/// For each tile, the index of the nearest of `sources`.
std::vector<int> nearestOf(std::span<const Point> sources, const Floorplan& floorplan);

}  // namespace fabc::place
