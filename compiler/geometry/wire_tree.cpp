#include "compiler/geometry/wire_tree.h"

#include "compiler/support/graph/graph.h"

namespace fabc {
namespace {

std::vector<graph::Node> nodesOf(std::initializer_list<std::span<const Junction>> lists) {
  std::vector<graph::Node> nodes;
  for (const std::span<const Junction> list : lists) {
    for (const Junction junction : list) nodes.push_back(junction.index());
  }
  return nodes;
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
  std::vector<graph::Arc> arcs;
  for (const auto& [a, b] : edges)
    arcs.insert(arcs.end(), {{a.index(), b.index()}, {b.index(), a.index()}});
  const std::vector<graph::Node> rooted =
      graph::breadthFirst({graph_.size(), std::move(arcs)}, nodesOf({origins_})).parents;
  parents_.assign(graph_.size(), {});
  for (const Junction origin : origins_) parents_[origin] = origin;
  for (Junction up : targets_) {
    for (; rooted[up.index()] != graph::kNoNode && !contains(up); up = parents_[up])
      parents_[up] = Junction(rooted[up.index()]);
  }
}

std::vector<int64_t> WireTree::span(std::span<const Junction> waypoints) {
  const std::vector<graph::Node> sources = nodesOf({origins_, targets_, waypoints});
  const graph::Digraph wires =
      graph::digraphOf(graph_.points.ids(), [&](Junction a) { return graph_.neighbours[a]; });
  const auto lengthOfArc = [&](graph::Arc arc) {
    return graph_.length(Junction(arc.first), Junction(arc.second));
  };
  std::vector<graph::Way> ways = graph::shortestWays(wires, lengthOfArc, sources);

  // A bridge joins the regions of two sources. The origins count as one source.
  const auto regionOf = [&](graph::Node node) {
    return ways[node].source < origins_.size() ? 0 : ways[node].source;
  };
  std::vector<graph::Arc> bridges;
  std::ranges::copy_if(wires.arcs, std::back_inserter(bridges),
                       [&](graph::Arc arc) { return regionOf(arc.first) < regionOf(arc.second); });
  std::ranges::sort(bridges);
  std::vector<graph::Arc> links;
  std::vector<int64_t> weights;
  for (const auto& [a, b] : bridges) {
    links.emplace_back(regionOf(a), regionOf(b));
    weights.push_back(ways[a].distance + lengthOfArc({a, b}) + ways[b].distance);
  }

  std::vector<WireEdge> edges;
  std::vector<int64_t> lengths;
  for (const graph::ArcId link :
       graph::lightestForest({sources.size(), std::move(links)}, weights)) {
    const auto [a, b] = bridges[link.index()];
    lengths.push_back(weights[link.index()]);
    edges.emplace_back(a, b);
    for (graph::Node end : {a, b}) {
      for (; ways[end].previous != graph::kNoNode;
           end = std::exchange(ways[end].previous, graph::kNoNode))
        edges.emplace_back(end, ways[end].previous);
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
