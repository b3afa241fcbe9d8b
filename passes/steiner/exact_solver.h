// The Steiner problem in a graph, solved exactly for a few terminals.
#pragma once

#include <optional>

#include "compiler/geometry/wire_graph.h"

namespace fabc::steiner {

using ProblemNode = Id<struct ProblemNodeTag>;

struct ProblemArc {
  ProblemNode head;
  int64_t length = 0;
  /// The edge of the wire graph that the arc stands for, from its tail to its head.
  WireEdge wire;
};

/// The first nodes are the terminals. Each edge is listed from both ends.
struct SteinerProblem {
  size_t terminals = 0;
  IdLists<ProblemNode, ProblemArc> arcs;
};

/// Dreyfus and Wagner's recurrence over the subsets of terminals, with a Dijkstra search for each.
/// A subset's search ends where it meets another terminal, since no dearer subtree can be part of
/// a shortest tree (Hougardy, Silvanus and Vygen, 2017). Most subsets thus get no label at all.
class ExactSolver {
 public:
  struct Solution {
    int64_t length = 0;
    /// The wires lead away from node 0, and each starts where the tree has already arrived.
    std::vector<WireEdge> wires;
  };

  /// `bound` is the length of some tree. Returns nothing if it takes more than `mostSteps`.
  std::optional<Solution> solve(const SteinerProblem& problem, int64_t bound, uint64_t mostSteps);
  /// The steps that the last call of `solve` took.
  uint64_t steps() const { return steps_; }

 private:
  using Subset = uint32_t;  // bit i is terminal i + 1
  static constexpr uint32_t kNone = UINT32_MAX;

  /// A tree that joins a subset to a node: two such trees that meet there, or one and an arc.
  struct Label {
    int64_t length = kFar;
    ProblemNode node;
    uint32_t first = kNone;
    uint32_t second = kNone;
    uint32_t arc = kNone;
  };
  struct Settled {
    int64_t length;
    Subset subset;
    uint32_t label;
  };
  /// The cost of tying all of a subset to the terminals in `anchors`, which lie outside it.
  struct Tie {
    int64_t length;
    Subset anchors;
  };

  void tightenTie(Subset subset);
  void search(const SteinerProblem& problem, Subset subset);
  void offer(const Label& label);
  uint32_t settle(const Label& label, Subset subset);
  Solution retrace(const SteinerProblem& problem, uint32_t label) const;

  std::vector<Label> labels_;
  std::vector<std::vector<Label>> seeds_;      // by subset
  std::vector<Tie> ties_;                      // by subset
  std::vector<std::vector<Settled>> settled_;  // by node
  IdVector<ProblemNode, Label> best_;          // of the subset in hand
  std::vector<ProblemNode> touched_;
  std::vector<std::pair<int64_t, uint32_t>> heap_;
  uint64_t steps_ = 0;
  uint64_t mostSteps_ = 0;
};

}  // namespace fabc::steiner
