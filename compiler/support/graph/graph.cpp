#include "compiler/support/graph/graph.h"

#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/graph/successive_shortest_path_nonnegative_weights.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/property_map/function_property_map.hpp>

// The adapter: these traits and functions make a `Digraph` a graph of Boost's, under Boost's names.
// NOLINTBEGIN(readability-identifier-naming)
template <class Graph>
requires std::is_same_v<const Graph, const fabc::graph::Digraph>
struct boost::graph_traits<Graph> {
  struct traversal_category : incidence_graph_tag, vertex_list_graph_tag, edge_list_graph_tag {};
  using directed_category = directed_tag;
  using edge_parallel_category = allow_parallel_edge_tag;
  using vertex_descriptor = fabc::graph::Node;
  using edge_descriptor = fabc::graph::ArcId;
  using vertex_iterator = counting_iterator<vertex_descriptor>;
  using edge_iterator = std::span<const edge_descriptor>::iterator;
  using out_edge_iterator = edge_iterator;
  using in_edge_iterator = void;
  using vertices_size_type = size_t;
  using edges_size_type = size_t;
  using degree_size_type = size_t;
  static vertex_descriptor null_vertex() { return fabc::graph::kNoNode; }
};

namespace fabc::graph {

using Tail = Id<TailTag>;
static auto endsOf(std::span<const ArcId> arcs) { return std::pair(arcs.begin(), arcs.end()); }
static size_t num_vertices(const Digraph& graph) { return graph.leaving.size(); }
[[maybe_unused]] static size_t num_edges(const Digraph& graph) { return graph.arcs.size(); }
static auto vertices(const Digraph& graph) {
  return std::pair(boost::counting_iterator<Node>(0),
                   boost::counting_iterator<Node>(num_vertices(graph)));
}
static auto edges(const Digraph& graph) { return endsOf(graph.leaving.items()); }
static auto out_edges(Node node, const Digraph& graph) { return endsOf(graph.leaving[Tail(node)]); }
static size_t out_degree(Node node, const Digraph& graph) {
  return graph.leaving[Tail(node)].size();
}
static Node source(ArcId arc, const Digraph& graph) { return graph.arcs[arc.index()].first; }
static Node target(ArcId arc, const Digraph& graph) { return graph.arcs[arc.index()].second; }
// NOLINTEND(readability-identifier-naming)

namespace {

using NodeIndex = boost::typed_identity_property_map<Node>;
template <class T>
using NodeMap = boost::vector_property_map<T, NodeIndex>;

auto byArc(auto function) { return boost::make_function_property_map<ArcId>(function); }

/// A visitor that calls a function with the arc of each such event.
template <class Event, class Call>
struct On {
  using event_filter = Event;
  Event event;
  Call call;
  void operator()(ArcId arc, const Digraph& graph) { call(source(arc, graph), target(arc, graph)); }
};
template <class Event, class Call>
On(Event, Call) -> On<Event, Call>;

/// The node is part of Dijkstra's key, so that no tie is left to the workings of Boost's heap.
using Key = std::pair<int64_t, Node>;
struct KeyMap : std::iterator_traits<Key*> {
  using key_type = Node;
  using category = boost::read_write_property_map_tag;
  Way* ways;
};
Key get(KeyMap map, Node node) { return {map.ways[node].distance, node}; }
void put(KeyMap map, Node node, Key key) { map.ways[node].distance = key.first; }

}  // namespace

Digraph::Digraph(size_t nodes, std::vector<Arc> allArcs) : arcs(std::move(allArcs)) {
  leaving = IdLists<Tail, ArcId>::gather(nodes, [&](auto emit) {
    for (size_t i = 0; i < arcs.size(); ++i) emit(Tail(arcs[i].first), ArcId(i));
  });
}

Forest breadthFirst(const Digraph& graph, std::span<const Node> roots) {
  Forest forest{{}, std::vector(num_vertices(graph), kNoNode)};
  const auto reach = [&](Node from, Node to) {
    if (std::exchange(forest.parents[to], from) == kNoNode) forest.reached.push_back(to);
  };
  for (const Node root : roots) reach(root, root);
  const std::vector<Node> distinct = forest.reached;
  boost::queue<Node> queue;
  boost::breadth_first_visit(graph, distinct.begin(), distinct.end(), queue,
                             boost::make_bfs_visitor(On{boost::on_tree_edge(), reach}),
                             boost::two_bit_color_map(num_vertices(graph), NodeIndex()));
  return forest;
}

std::vector<Way> shortestWays(const Digraph& graph, llvm::function_ref<int64_t(Arc)> lengthOf,
                              std::span<const Node> sources) {
  std::vector<Way> ways(num_vertices(graph));
  std::vector<Node> distinct;
  for (uint32_t i = 0; i < sources.size(); ++i) {
    if (ways[sources[i]].distance > 0) ways[distinct.emplace_back(sources[i])] = {0, kNoNode, i};
  }
  const auto keyOf = [&](ArcId arc) {
    return Key(lengthOf(graph.arcs[arc.index()]), target(arc, graph));
  };
  const auto extend = [](Key way, Key arc) { return Key(way.first + arc.first, arc.second); };
  // This is `<` without a branch, which the heap would often mispredict.
  const auto precedes = [](Key a, Key b) { return a.first - (a.second < b.second) < b.first; };
  const auto follow = [&](Node from, Node to) {
    ways[to] = {ways[to].distance, from, ways[from].source};
  };
  boost::dijkstra_shortest_paths_no_init(
      graph, distinct.begin(), distinct.end(), boost::dummy_property_map(), KeyMap{{}, ways.data()},
      byArc(keyOf), NodeIndex(), precedes, extend, Key(),
      boost::make_dijkstra_visitor(On{boost::on_edge_relaxed(), follow}));
  return ways;
}

std::vector<ArcId> lightestForest(const Digraph& graph, std::span<const int64_t> weights) {
  std::vector<ArcId> forest;
  const auto key = [&](ArcId arc) { return std::pair(weights[arc.index()], arc.index()); };
  boost::kruskal_minimum_spanning_tree(graph, std::back_inserter(forest),
                                       boost::weight_map(byArc(key)).vertex_index_map(NodeIndex()));
  return forest;
}

std::vector<std::vector<Node>> cyclesOf(const Digraph& graph) {
  std::vector<uint32_t> components(num_vertices(graph));
  std::vector<Node> roots(boost::strong_components(
      graph, boost::make_iterator_property_map(components.begin(), NodeIndex()),
      boost::vertex_index_map(NodeIndex())));
  for (Node node = components.size(); node-- > 0;) roots[components[node]] = node;
  std::vector<Arc> arcs = graph.arcs;
  std::erase_if(arcs, [&](Arc arc) { return components[arc.first] != components[arc.second]; });
  const Digraph inner(components.size(), std::move(arcs));
  const Forest forest = breadthFirst(inner, roots);
  std::vector<std::vector<Node>> cycles;
  for (Node node : forest.reached) {
    Node& root = roots[components[node]];
    const auto closes = [&](ArcId arc) { return target(arc, inner) == root; };
    if (std::ranges::none_of(inner.leaving[Tail(node)], closes)) continue;
    std::vector<Node>& cycle = cycles.emplace_back(1, std::exchange(root, kNoNode));
    for (; node != cycle[0]; node = forest.parents[node]) cycle.push_back(node);
  }
  std::ranges::sort(cycles);
  return cycles;
}

std::vector<int64_t> cheapestFlow(size_t nodes, std::span<const Pipe> pipes, Node source,
                                  Node sink) {
  // Each pipe is an even arc. The odd one after it takes flow back, and so has as much room.
  std::vector<Arc> arcs;
  for (const Pipe& pipe : pipes)
    arcs.insert(arcs.end(), {pipe.arc, {pipe.arc.second, pipe.arc.first}});
  std::vector<int64_t> room(arcs.size());
  const auto pipeOf = [&](ArcId arc) { return pipes[arc.index() / 2]; };
  // Boost sums the infinite distances of nodes out of reach, which would overflow an integer.
  boost::successive_shortest_path_nonnegative_weights(
      Digraph(nodes, std::move(arcs)), source, sink,
      byArc([&](ArcId arc) { return arc.index() % 2 == 0 ? pipeOf(arc).capacity : 0; }),
      boost::make_iterator_property_map(room.begin(), byArc([](ArcId arc) { return arc.index(); })),
      byArc([&](ArcId arc) { return arc.index() % 2 == 0 ? pipeOf(arc).cost : -pipeOf(arc).cost; }),
      byArc([](ArcId arc) { return ArcId(arc.index() ^ 1); }), NodeIndex(), NodeMap<ArcId>(nodes),
      NodeMap<double>(nodes), NodeMap<double>(nodes));
  std::vector<int64_t> flows;
  for (size_t back = 1; back < room.size(); back += 2) flows.push_back(room[back]);
  return flows;
}

}  // namespace fabc::graph
