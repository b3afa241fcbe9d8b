#include "compiler/geometry/wire_tree.h"

#include <llvm/ADT/IntEqClasses.h>

#include <queue>

namespace fabc {
namespace {

/// The way from a junction to its nearest source.
struct Nearest {
  int64_t distance = kFar;
  Junction previous;
  uint32_t source = 0;
};

IdVector<Junction, Nearest> voronoi(const WireGraph& graph, std::span<const Junction> sources) {
  IdVector<Junction, Nearest> nearest(graph.size());
  using Entry = std::pair<int64_t, uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
  for (uint32_t i = 0; i < sources.size(); ++i) {
    if (nearest[sources[i]].distance == 0) continue;
    nearest[sources[i]] = {0, {}, i};
    heap.emplace(0, sources[i].index());
  }
  while (!heap.empty()) {
    const auto [distance, index] = heap.top();
    heap.pop();
    const Junction here(index);
    if (distance != nearest[here].distance) continue;
    for (const Junction next : graph.neighbours[here]) {
      const int64_t further = distance + graph.length(here, next);
      if (further >= nearest[next].distance) continue;
      nearest[next] = {further, here, nearest[here].source};
      heap.emplace(further, next.index());
    }
  }
  return nearest;
}

}  // namespace

std::vector<Vertex> PlaneNet::terminals() const {
  std::vector<Vertex> all = origins;
  all.insert(all.end(), targets.begin(), targets.end());
  return all;
}

int64_t lengthOf(const KeyPaths& paths) {
  int64_t length = 0;
  for (const Polyline& path : paths) length += lengthOf(path);
  return length;
}

WireTree::WireTree(const WireGraph& graph, const PlaneNet& net)
    : graph_(graph), isTerminal_(graph.size()), parents_(graph.size()) {
  for (const Vertex origin : net.origins) origins_.push_back(graph.at(origin));
  for (const Vertex target : net.targets) targets_.push_back(graph.at(target));
  for (const Vertex terminal : net.terminals()) isTerminal_[graph.at(terminal).index()] = true;
  for (const Junction origin : origins_) parents_[origin] = origin;
}

llvm::SmallVector<Junction, 4> WireTree::neighbours(Junction junction) const {
  llvm::SmallVector<Junction, 4> joined;
  for (const Junction next : graph_.neighbours[junction]) {
    if (parents_[next] == junction || parents_[junction] == next) joined.push_back(next);
  }
  return joined;
}

void WireTree::assign(std::span<const WireEdge> edges) {
  const WireGraph forest = WireGraph::of(graph_.points, 0, edges);
  parents_.assign(graph_.size(), {});
  for (const Junction origin : origins_) parents_[origin] = origin;
  IdVector<Junction, Junction> rooted = parents_;
  std::vector<Junction> reached = origins_;
  for (size_t i = 0; i < reached.size(); ++i) {
    for (const Junction next : forest.neighbours[reached[i]]) {
      if (rooted[next].valid()) continue;
      rooted[next] = reached[i];
      reached.push_back(next);
    }
  }
  for (Junction up : targets_) {
    for (; rooted[up].valid() && !contains(up); up = rooted[up]) parents_[up] = rooted[up];
  }
}

std::vector<int64_t> WireTree::span(std::span<const Junction> waypoints) {
  std::vector<Junction> sources = origins_;
  sources.insert(sources.end(), targets_.begin(), targets_.end());
  sources.insert(sources.end(), waypoints.begin(), waypoints.end());
  IdVector<Junction, Nearest> nearest = voronoi(graph_, sources);
  std::vector<std::tuple<int64_t, uint32_t, uint32_t>> bridges;
  for (const Junction a : graph_.points.ids()) {
    for (const Junction b : graph_.neighbours[a]) {
      if (nearest[a].source >= nearest[b].source) continue;
      bridges.emplace_back(nearest[a].distance + graph_.length(a, b) + nearest[b].distance,
                           a.index(), b.index());
    }
  }
  std::sort(bridges.begin(), bridges.end());
  llvm::IntEqClasses joined(sources.size());
  for (unsigned origin = 1; origin < origins_.size(); ++origin) joined.join(0, origin);
  std::vector<WireEdge> edges;
  std::vector<int64_t> lengths;
  for (const auto& [length, first, second] : bridges) {
    const auto [a, b] = WireEdge(first, second);
    if (joined.findLeader(nearest[a].source) == joined.findLeader(nearest[b].source)) continue;
    joined.join(nearest[a].source, nearest[b].source);
    lengths.push_back(length);
    edges.emplace_back(a, b);
    for (Junction end : {a, b}) {
      for (; nearest[end].previous.valid(); end = std::exchange(nearest[end].previous, {}))
        edges.emplace_back(end, nearest[end].previous);
    }
  }
  assign(edges);
  return lengths;
}

std::vector<Junction> WireTree::keys() const {
  std::vector<Junction> found;
  for (const Junction junction : graph_.points.ids()) {
    if (contains(junction) && isKey(junction)) found.push_back(junction);
  }
  return found;
}

KeyPaths WireTree::keyPaths() const {
  KeyPaths paths;
  for (Junction up : keys()) {
    if (parents_[up] == up) continue;
    Polyline& path = paths.emplace_back(1, graph_.points[up]);
    do {
      up = parents_[up];
      path.push_back(graph_.points[up]);
    } while (!isKey(up));
  }
  return paths;
}

}  // namespace fabc
