// One net's tree in a wire graph.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include "compiler/geometry/wire_graph.h"

namespace fabc {

/// The distinct terminals of a net. No target is an origin.
struct PlaneNet {
  std::vector<Vertex> origins;
  std::vector<Vertex> targets;

  std::vector<Vertex> terminals() const;
};

/// A tree apart from any graph: its paths between terminals and branch points.
using KeyPaths = std::vector<Polyline>;

int64_t lengthOf(const KeyPaths& paths);

/// Each junction in the tree points towards an origin, and an origin to itself.
class WireTree {
 public:
  /// Holds only the origins.
  WireTree(const WireGraph& graph, const PlaneNet& net);

  const WireGraph& graph() const { return graph_; }
  const std::vector<Junction>& origins() const { return origins_; }
  const std::vector<Junction>& targets() const { return targets_; }
  bool isTerminal(Junction junction) const { return isTerminal_[junction.index()]; }

  bool contains(Junction junction) const { return parents_[junction].valid(); }
  Junction parent(Junction junction) const { return parents_[junction]; }
  void setParent(Junction junction, Junction parent) { parents_[junction] = parent; }
  llvm::SmallVector<Junction, 4> neighbours(Junction junction) const;
  /// A terminal or a branch point.
  bool isKey(Junction junction) const {
    return isTerminal(junction) || neighbours(junction).size() != 2;
  }

  /// Becomes what the targets need of a forest.
  void assign(std::span<const WireEdge> edges);
  /// Becomes the minimum spanning tree, by shortest paths, of the terminals and of `waypoints`
  /// (Mehlhorn, 1988). Returns the lengths of those paths, which may overlap. A target that cannot
  /// be reached is left out.
  std::vector<int64_t> span(std::span<const Junction> waypoints = {});

  std::vector<Junction> keys() const;
  /// With every junction on them.
  KeyPaths keyPaths() const;

 private:
  const WireGraph& graph_;
  std::vector<Junction> origins_;
  std::vector<Junction> targets_;
  std::vector<bool> isTerminal_;
  IdVector<Junction, Junction> parents_;
};

}  // namespace fabc
