#include "passes/partition/starts.h"

#include <algorithm>
#include <cmath>

#include "passes/partition/fm.h"

namespace fabc::partition {
namespace {

using Coordinates = IdVector<VertexId, double>;

std::vector<VertexId> randomOrder(const Graph& graph, Random& random) {
  std::vector<VertexId> order;
  for (const VertexId vertex : graph.vertices()) order.push_back(vertex);
  random.shuffle(order);
  return order;
}

/// From the vertices fixed on side 0, and from a random one whenever the wave dies.
std::vector<VertexId> breadthFirstOrder(const Graph& graph, Random& random) {
  std::vector<VertexId> order;
  IdVector<VertexId, bool> reached(graph.size(), false);
  IdVector<NetId, bool> crossed(graph.pins.size(), false);
  const auto reach = [&](VertexId vertex) {
    if (!reached[vertex]) order.push_back(vertex);
    reached[vertex] = true;
  };
  for (const VertexId vertex : graph.vertices()) {
    if (graph.fixed[vertex] == 0) reach(vertex);
  }
  size_t next = 0;
  for (const VertexId seed : randomOrder(graph, random)) {
    for (reach(seed); next < order.size(); ++next) {
      for (const NetId net : graph.nets[order[next]]) {
        if (crossed[net]) continue;
        crossed[net] = true;
        for (const VertexId pin : graph.pins[net]) reach(pin);
      }
    }
  }
  return order;
}

/// Side 0 takes each free vertex in turn, if it then weighs no more than `most`.
Sides filled(const Graph& graph, std::span<const VertexId> order, Weight most) {
  Sides sides(graph.size(), 1);
  Weight weight = 0;
  const auto take = [&](VertexId vertex) {
    sides[vertex] = 0;
    weight += graph.weights[vertex];
  };
  for (const VertexId vertex : graph.vertices()) {
    if (graph.fixed[vertex] == 0) take(vertex);
  }
  for (const VertexId vertex : order) {
    if (graph.isFree(vertex) && weight + graph.weights[vertex] <= most) take(vertex);
  }
  return sides;
}

/// One free vertex against all others. Restoring the balance then grows it by the best gains.
Sides loneSeed(const Graph& graph, Random& random) {
  const auto side = static_cast<Side>(random.below(2));
  const VertexId seed(random.below(graph.size()));
  Sides sides = graph.fixed;
  for (const VertexId vertex : graph.vertices()) {
    if (graph.isFree(vertex)) sides[vertex] = vertex == seed ? side : 1 - side;
  }
  return sides;
}

/// A step of the random walk from a vertex to one of its nets and on to one of that net's pins.
Coordinates diffused(const Graph& graph, const Coordinates& from, const Coordinates& degrees) {
  Coordinates to(graph.size(), 0);
  for (const NetId net : graph.pins.ids()) {
    double sum = 0;
    for (const VertexId pin : graph.pins[net]) sum += from[pin];
    const double pull = sum * static_cast<double>(graph.netWeights[net]) / graph.pins[net].size();
    for (const VertexId pin : graph.pins[net]) to[pin] += pull;
  }
  for (const VertexId vertex : to.ids()) to[vertex] /= std::max(degrees[vertex], 1.0);
  return to;
}

/// Takes out the constant eigenvector, and scales what is left to a range of one.
void normalise(Coordinates& coordinates, const Coordinates& degrees) {
  double moment = 0;
  double mass = 0;
  for (const VertexId vertex : degrees.ids()) {
    moment += degrees[vertex] * coordinates[vertex];
    mass += degrees[vertex];
  }
  const auto [low, high] = std::minmax_element(coordinates.begin(), coordinates.end());
  if (mass == 0 || *low == *high) return;
  const double range = *high - *low;
  for (double& coordinate : coordinates) coordinate = (coordinate - moment / mass) / range;
}

}  // namespace

std::vector<VertexId> spectralOrder(const Graph& graph, Random& random) {
  // The walk has no negative eigenvalue, so power iteration finds the second largest. A coarse
  // graph mixes fast, and refinement needs only the rough order.
  constexpr int kSteps = 60;
  Coordinates degrees(graph.size(), 0);
  Coordinates coordinates;
  for (const VertexId vertex : graph.vertices()) {
    for (const NetId net : graph.nets[vertex])
      degrees[vertex] += static_cast<double>(graph.netWeights[net]);
    coordinates.add(random.unit());
  }
  for (int step = 0; step < kSteps; ++step) {
    normalise(coordinates, degrees);
    coordinates = diffused(graph, coordinates, degrees);
  }
  std::vector<VertexId> order = randomOrder(graph, random);
  std::stable_sort(order.begin(), order.end(),
                   [&](VertexId a, VertexId b) { return coordinates[a] < coordinates[b]; });
  return order;
}

std::vector<Bisection> makeStarts(const Graph& graph, WeightRange window, size_t count,
                                  Random& random) {
  const Weight middle = window.most - (window.most - window.least) / 2;
  const auto start = [&](size_t turn) {
    if (turn == 0) return filled(graph, spectralOrder(graph, random), middle);
    if (turn % 2 == 1) return loneSeed(graph, random);
    if (turn % 4 == 2) return filled(graph, breadthFirstOrder(graph, random), middle);
    return filled(graph, randomOrder(graph, random), middle);
  };
  FmRefiner refiner(graph, window, random);
  std::vector<Bisection> starts;
  for (size_t turn = 0; turn < count; ++turn) starts.push_back(refiner.refine(start(turn)));
  return starts;
}

}  // namespace fabc::partition
