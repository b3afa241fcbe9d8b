// The textbook graph algorithms, over plain integers. Boost.Graph runs them, behind this header
// because its own are slow to compile.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <functional>

#include "compiler/support/id.h"

namespace fabc::graph {

using Node = uint32_t;
using Arc = std::pair<Node, Node>;
using ArcId = Id<struct ArcTag>;
constexpr Node kNoNode = UINT32_MAX;

/// An arc's id is its position in `arcs`.
struct Digraph {
  Digraph(size_t nodes, std::vector<Arc> allArcs);

  std::vector<Arc> arcs;
  IdLists<Id<struct TailTag>, ArcId> leaving;
};

/// A node for each item, with an arc to each of the ids that `next(item)` lists.
template <class Items, class Next>
Digraph digraphOf(const Items& items, Next next) {
  std::vector<Arc> arcs;
  for (Node from = 0; const auto& item : items) {
    for (const auto to : std::invoke(next, item)) arcs.emplace_back(from, to.index());
    ++from;
  }
  return {items.size(), std::move(arcs)};
}

struct Forest {
  std::vector<Node> reached;  // in the order of the search
  std::vector<Node> parents;  // a root is its own, and a node out of reach has `kNoNode`
};

Forest breadthFirst(const Digraph& graph, std::span<const Node> roots);

/// Marks every item that `next` leads to, in any number of steps, from those that are marked.
template <class IdType, class Items, class Next>
void spreadMarks(IdVector<IdType, bool>& marks, const Items& items, Next next) {
  std::vector<Node> roots;
  for (const IdType id : marks.ids()) {
    if (marks[id]) roots.push_back(id.index());
  }
  for (const Node node : breadthFirst(digraphOf(items, next), roots).reached)
    marks[IdType(node)] = true;
}

/// The way to a node from its nearest source.
struct Way {
  int64_t distance = INT64_MAX;
  Node previous = kNoNode;
  uint32_t source = 0;  // its first position among the sources
};

/// Dijkstra's search. Of nodes at one distance, the lowest is settled first.
std::vector<Way> shortestWays(const Digraph& graph, llvm::function_ref<int64_t(Arc)> lengthOf,
                              std::span<const Node> sources);

/// Kruskal's forest, by rising weight and then rising id. Directions do not matter.
std::vector<ArcId> lightestForest(const Digraph& graph, std::span<const int64_t> weights);

/// For each strong component that has a cycle, a shortest one through its lowest node. That node
/// comes first, and each node has an arc to the one before it.
std::vector<std::vector<Node>> cyclesOf(const Digraph& graph);

struct Pipe {
  Arc arc;
  int64_t capacity = 0;
  int64_t cost = 0;  // of a unit, and not negative
};

/// What each pipe carries in the cheapest of the greatest flows.
std::vector<int64_t> cheapestFlow(size_t nodes, std::span<const Pipe> pipes, Node source,
                                  Node sink);

}  // namespace fabc::graph
