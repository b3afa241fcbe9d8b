// The wires that join the terminals of a plane or a grid.
#pragma once

#include "compiler/ir/problems/layout.h"

namespace fabc {

/// A horizontal or vertical wire. On a grid it takes every cell from one end to the other.
struct TreeSegment {
  Vertex from;
  Vertex to;
  int layer = 0;

  bool operator==(const TreeSegment&) const = default;
};

/// Joins `layer` to the one above it.
struct TreeVia {
  Vertex at;
  int layer = 0;

  bool operator==(const TreeVia&) const = default;
};

/// One net's wires. With several origins they are a forest, with one origin in each component.
struct NetTree {
  /// Each segment is as long as it can be, with `from` below or left of `to`, so a branch may leave
  /// it anywhere.
  std::vector<TreeSegment> segments;
  std::vector<TreeVia> vias;
  int64_t length = 0;
  /// The number of points at which a horizontal and a vertical segment both end.
  int64_t bends = 0;

  /// Sorts the pieces, joins those that continue each other, and counts the figures.
  static NetTree of(std::vector<TreeSegment> pieces, std::vector<TreeVia> vias = {});
  bool operator==(const NetTree&) const = default;
};

struct LayoutTrees {
  /// The trees are in the order of the layout's nets.
  std::vector<NetTree> nets;
};

}  // namespace fabc
