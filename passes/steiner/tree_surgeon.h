// The local search's one move: cut a piece out of a tree, and mend the hole as cheaply as can be.
#pragma once

#include "compiler/geometry/wire_tree.h"
#include "compiler/support/random.h"
#include "passes/steiner/exact_solver.h"

namespace fabc::steiner {

/// The components that are left may be joined anywhere near the hole, so this move holds the
/// classic ones: key-path exchange, and the insertion and elimination of branch points.
class TreeSurgeon {
 public:
  /// The tree's graph must be planar.
  explicit TreeSurgeon(WireTree& tree);

  /// Cuts around a key junction until the tree is in about `parts` components. Returns the gain.
  int64_t mendAround(Junction centre, size_t parts, Random& random);
  /// Replaces all of a tree with a shortest one, and says whether `mostSteps` were enough.
  bool mendWhole(uint64_t mostSteps);

  /// The work so far, in proportion to its time.
  uint64_t steps() const { return steps_; }

 private:
  struct Piece {
    /// Each stands for the edge to its parent, which is kept beside it.
    std::vector<WireEdge> edges;
    /// The key junctions that stay.
    std::vector<Junction> stumps;
    int64_t length = 0;
    int64_t longestPath = 0;
  };

  /// Adds the key path that leaves `from` towards `next`. Returns its last edge, from the far end.
  WireEdge cutPath(Junction from, Junction next, Piece& piece) const;
  Piece choosePiece(Junction centre, size_t parts, Random& random) const;
  /// The gain, or nothing if the solver gave up and the piece was put back.
  std::optional<int64_t> mend(const Piece& piece, const PlaneBox& box, uint64_t mostSteps);
  SteinerProblem problemAround(const Piece& piece, const PlaneBox& box);
  ProblemNode partOf(Junction junction);
  void attach(Junction junction, Junction parent);

  WireTree& tree_;
  const WireGraph& graph_;
  ExactSolver solver_;
  uint64_t steps_ = 0;

  // These serve the current move, in which each component of the tree is one node.
  IdVector<Junction, ProblemNode> nodeOf_;
  std::vector<Junction> numbered_;
  std::vector<bool> inRegion_;
};

}  // namespace fabc::steiner
