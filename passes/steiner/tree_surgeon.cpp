#include "passes/steiner/tree_surgeon.h"

namespace fabc::steiner {
namespace {

constexpr uint64_t kMostStepsPerMove = 4'000'000;
constexpr uint64_t kStepsPerJunction = 5;

}  // namespace

TreeSurgeon::TreeSurgeon(WireTree& tree)
    : tree_(tree), graph_(tree.graph()), nodeOf_(graph_.size()), inRegion_(graph_.size()) {}

WireEdge TreeSurgeon::cutPath(Junction from, Junction next, Piece& piece) const {
  for (int64_t length = 0;;) {
    piece.edges.push_back(tree_.parent(from) == next ? WireEdge(from, next) : WireEdge(next, from));
    length += graph_.length(from, next);
    const auto onward = tree_.neighbours(next);
    if (tree_.isTerminal(next) || onward.size() != 2) {
      piece.length += length;
      piece.longestPath = std::max(piece.longestPath, length);
      return {next, from};
    }
    from = std::exchange(next, onward[onward[0] == from ? 1 : 0]);
  }
}

TreeSurgeon::Piece TreeSurgeon::choosePiece(Junction centre, size_t parts, Random& random) const {
  Piece piece;
  std::vector<WireEdge> fringe{{centre, Junction()}};
  do {
    std::swap(fringe[random.below(fringe.size())], fringe.back());
    const auto [key, cameFrom] = fringe.back();
    fringe.pop_back();
    if (tree_.isTerminal(key)) piece.stumps.push_back(key);
    for (const Junction next : tree_.neighbours(key)) {
      if (next != cameFrom) fringe.push_back(cutPath(key, next, piece));
    }
  } while (!fringe.empty() && piece.stumps.size() + fringe.size() < parts);
  for (const auto& [key, cameFrom] : fringe) piece.stumps.push_back(key);
  return piece;
}

int64_t TreeSurgeon::mendAround(Junction centre, size_t parts, Random& random) {
  const Piece piece = choosePiece(centre, parts, random);
  if (piece.edges.empty()) return 0;
  PlaneBox box;
  for (const auto& [child, parent] : piece.edges) {
    box.add(graph_.points[child]);
    box.add(graph_.points[parent]);
  }
  return mend(piece, box.grown(piece.longestPath / 2), kMostStepsPerMove).value_or(0);
}

bool TreeSurgeon::mendWhole(uint64_t mostSteps) {
  Piece piece{.stumps = tree_.targets()};
  piece.stumps.insert(piece.stumps.end(), tree_.origins().begin(), tree_.origins().end());
  for (const Junction junction : graph_.points.ids()) {
    if (!tree_.contains(junction) || tree_.parent(junction) == junction) continue;
    piece.edges.emplace_back(junction, tree_.parent(junction));
    piece.length += graph_.length(junction, tree_.parent(junction));
  }
  return mend(piece, PlaneBox{{-kFar, -kFar}, {kFar, kFar}}, mostSteps).has_value();
}

std::optional<int64_t> TreeSurgeon::mend(const Piece& piece, const PlaneBox& box,
                                         uint64_t mostSteps) {
  for (const auto& [child, parent] : piece.edges) tree_.setParent(child, {});
  const SteinerProblem problem = problemAround(piece, box);
  const auto solution = solver_.solve(problem, piece.length, mostSteps);
  steps_ += solver_.steps();
  if (!solution) {
    for (const auto& [child, parent] : piece.edges) tree_.setParent(child, parent);
    return std::nullopt;
  }
  // A mend of equal length is taken too: it gives the neighbouring moves something new to join.
  for (const auto& [parent, child] : solution->wires) attach(child, parent);
  return piece.length - solution->length;
}

/// Makes each stump that has lost its parent the root of a part. What still hangs from an origin
/// is part 0.
SteinerProblem TreeSurgeon::problemAround(const Piece& piece, const PlaneBox& box) {
  size_t nodes = 1;
  for (const Junction stump : piece.stumps) {
    if (tree_.contains(stump)) continue;
    tree_.setParent(stump, stump);
    nodeOf_[stump] = ProblemNode(nodes++);
    numbered_.push_back(stump);
  }
  SteinerProblem problem{.terminals = nodes};
  std::vector<Junction> region;
  const auto enter = [&](Junction junction) {
    inRegion_[junction.index()] = true;
    region.push_back(junction);
    nodeOf_[junction] = tree_.contains(junction) ? partOf(junction) : ProblemNode(nodes++);
  };
  for (const Junction stump : piece.stumps) enter(stump);
  for (size_t done = 0; done < region.size();) {
    for (const Junction next : graph_.neighbours[region[done++]]) {
      if (!inRegion_[next.index()] && box.holds(graph_.points[next])) enter(next);
    }
  }
  problem.arcs = IdLists<ProblemNode, ProblemArc>::gather(nodes, [&](auto emit) {
    for (const Junction tail : region) {
      for (const Junction head : graph_.neighbours[tail]) {
        if (inRegion_[head.index()] && nodeOf_[head] != nodeOf_[tail])
          emit(nodeOf_[tail], {nodeOf_[head], graph_.length(tail, head), {tail, head}});
      }
    }
  });
  steps_ += kStepsPerJunction * region.size() + numbered_.size() / 2;
  for (const Junction junction : region) {
    inRegion_[junction.index()] = false;
    nodeOf_[junction] = {};
  }
  for (const Junction junction : numbered_) nodeOf_[junction] = {};
  numbered_.clear();
  return problem;
}

ProblemNode TreeSurgeon::partOf(Junction junction) {
  const size_t first = numbered_.size();
  for (; !nodeOf_[junction].valid() && tree_.parent(junction) != junction;
       junction = tree_.parent(junction))
    numbered_.push_back(junction);
  const ProblemNode part = nodeOf_[junction].valid() ? nodeOf_[junction] : ProblemNode(0);
  for (size_t i = first; i < numbered_.size(); ++i) nodeOf_[numbered_[i]] = part;
  return part;
}

/// If the junction is in a loose part, that part turns round to hang from it.
void TreeSurgeon::attach(Junction junction, Junction parent) {
  for (;;) {
    const Junction above = tree_.parent(junction);
    tree_.setParent(junction, parent);
    if (!above.valid() || above == junction) return;
    parent = std::exchange(junction, above);
  }
}

}  // namespace fabc::steiner
