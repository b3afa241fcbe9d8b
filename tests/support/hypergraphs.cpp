#include "tests/support/hypergraphs.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "compiler/support/text.h"

namespace fabc::test {
namespace {

using VertexId = Hypergraph::VertexId;
using NetId = Hypergraph::NetId;

void addNet(Hypergraph& graph, const std::set<int>& pins, int64_t weight) {
  for (const int pin : pins) graph.pins.push(VertexId(pin));
  graph.pins.endList();
  graph.netWeights.add(weight);
}

}  // namespace

Hypergraph randomHypergraph(const HypergraphShape& shape, Random& random) {
  Hypergraph graph;
  for (int vertex = 0; vertex < shape.vertices; ++vertex)
    graph.vertexWeights.add(random.between(1, shape.heaviestVertex));
  const int reach = shape.reach == 0 ? shape.vertices : std::min(shape.reach, shape.vertices);
  for (int net = 0; net < shape.nets; ++net) {
    const int first = random.between(0, shape.vertices - reach);
    std::set<int> pins;
    for (int left = random.between(2, shape.widest); left > 0; --left)
      pins.insert(first + random.between(0, reach - 1));
    addNet(graph, pins, random.between(1, shape.heaviestNet));
  }
  return graph;
}

Hypergraph meshOf(int rows, int columns, Random& random) {
  const int size = rows * columns;
  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  random.shuffle(numbers);
  Hypergraph graph;
  graph.vertexWeights.assign(size, 1);
  for (int at = 0; at < size; ++at) {
    if ((at + 1) % columns != 0) addNet(graph, {numbers[at], numbers[at + 1]}, 1);
    if (at + columns < size) addNet(graph, {numbers[at], numbers[at + columns]}, 1);
  }
  return graph;
}

std::string hgrText(const Hypergraph& graph) {
  std::string text = concat(graph.pins.size(), ' ', graph.vertexCount(), " 11\n");
  for (const NetId net : graph.pins.ids()) {
    text += concat(graph.netWeights[net]);
    for (const VertexId pin : graph.pins[net]) text += concat(' ', pin.index() + 1);
    text += '\n';
  }
  for (const int64_t weight : graph.vertexWeights) text += concat(weight, '\n');
  return text;
}

int64_t countCut(const Hypergraph& graph, const VertexParts& partOf) {
  int64_t cut = 0;
  for (const NetId net : graph.pins.ids()) {
    const std::span<const VertexId> pins = graph.pins[net];
    bool apart = false;
    for (const VertexId pin : pins) apart |= partOf[pin] != partOf[pins[0]];
    if (apart) cut += graph.netWeights[net];
  }
  return cut;
}

int64_t countConnectivity(const Hypergraph& graph, const VertexParts& partOf) {
  int64_t total = 0;
  for (const NetId net : graph.pins.ids()) {
    std::set<int32_t> reached;
    for (const VertexId pin : graph.pins[net]) reached.insert(partOf[pin]);
    total += graph.netWeights[net] * (std::ssize(reached) - 1);
  }
  return total;
}

int64_t leastCut(const Hypergraph& graph, WeightRange window) {
  int64_t least = -1;
  VertexParts partOf(graph.vertexCount());
  for (uint32_t bits = 0; bits < 1U << graph.vertexCount(); ++bits) {
    int64_t weight = 0;
    for (const VertexId vertex : partOf.ids()) {
      partOf[vertex] = static_cast<int32_t>(bits >> vertex.index() & 1);
      if (partOf[vertex] == 0) weight += graph.vertexWeights[vertex];
    }
    if (weight < window.least || weight > window.most) continue;
    const int64_t cut = countCut(graph, partOf);
    if (least < 0 || cut < least) least = cut;
  }
  return least;
}

}  // namespace fabc::test
