#include "passes/partition/coarsen.h"

#include <llvm/ADT/DenseMap.h>

#include <algorithm>

namespace fabc::partition {
namespace {

/// Of a larger net, a vertex sees only so many pins, which keeps the work linear.
constexpr size_t kMostPinsRated = 32;

class Clusterer {
 public:
  Clusterer(const Graph& graph, const Groups& groups, const CoarseningRules& rules, Random& random)
      : graph_(graph),
        groups_(groups),
        rules_(rules),
        random_(random),
        weights_(graph.weights),
        alone_(graph.size(), 1),
        ratings_(graph.size(), 0),
        rated_(graph.size() + 1),
        count_(graph.size()) {
    for (const VertexId vertex : graph.vertices()) leaders_.add(vertex);
  }

  /// For each vertex, the one that stands for its cluster.
  IdVector<VertexId, VertexId> run() {
    std::vector<VertexId> order(leaders_.begin(), leaders_.end());
    random_.shuffle(order);
    for (const VertexId vertex : order) {
      if (count_ <= rules_.fewestClusters) break;
      if (alone_[vertex] != 0) joinBest(vertex);
    }
    // Mostly stars whose centres are full, or vertices with no nets.
    if (4 * count_ > 3 * graph_.size()) joinStranded();
    return std::move(leaders_);
  }

 private:
  uint32_t groupOf(VertexId vertex) const { return groups_.empty() ? 0 : groups_[vertex]; }

  bool mayJoin(VertexId vertex, VertexId leader) const {
    return weights_[vertex] + weights_[leader] <= rules_.heaviestCluster &&
           graph_.fixed[vertex] == graph_.fixed[leader] && groupOf(vertex) == groupOf(leader);
  }

  void join(VertexId vertex, VertexId leader) {
    leaders_[vertex] = leader;
    weights_[leader] += weights_[vertex];
    alone_[vertex] = alone_[leader] = 0;
    --count_;
  }

  /// Returns the neighbouring clusters, with their ratings left in `ratings_`.
  std::span<const VertexId> rateNeighbours(VertexId vertex) {
    size_t count = 0;
    for (const NetId net : graph_.nets[vertex]) {
      std::span<const VertexId> pins = graph_.pins[net];
      const float rating =
          static_cast<float>(graph_.netWeights[net]) / static_cast<float>(pins.size() - 1);
      if (pins.size() > kMostPinsRated)
        pins = pins.subspan(random_.below(pins.size() - kMostPinsRated + 1), kMostPinsRated);
      for (const VertexId pin : pins) {
        const VertexId leader = leaders_[pin];
        rated_[count] = leader;
        count += ratings_[leader] == 0 ? 1 : 0;
        ratings_[leader] += rating;
      }
    }
    return {rated_.data(), count};
  }

  float scoreOf(VertexId leader, float rating) const {
    constexpr float kTieBreak = 1.01F;  // for a vertex that has no partner yet
    if (rules_.penalty == WeightPenalty::None)
      return alone_[leader] != 0 ? rating * kTieBreak : rating;
    const auto weight = static_cast<float>(std::max<Weight>(weights_[leader], 1));
    return (rules_.penalty == WeightPenalty::SquareRoot ? rating * rating : rating) / weight;
  }

  void joinBest(VertexId vertex) {
    VertexId best;
    VertexId favourite;
    float bestScore = 0;
    float favouriteRating = 0;
    for (const VertexId leader : rateNeighbours(vertex)) {
      const float rating = std::exchange(ratings_[leader], 0.0F);
      if (leader == vertex) continue;
      if (rating > favouriteRating)
        std::tie(favourite, favouriteRating) = std::pair(leader, rating);
      const float score = scoreOf(leader, rating);
      if (score > bestScore && mayJoin(vertex, leader))
        std::tie(best, bestScore) = std::pair(leader, score);
    }
    if (best.valid())
      join(vertex, best);
    else
      stranded_.emplace_back(vertex, favourite);
  }

  /// Merges vertices that were refused by the same cluster.
  void joinStranded() {
    llvm::DenseMap<std::pair<uint64_t, uint32_t>, VertexId> open;
    for (const auto& [vertex, favourite] : stranded_) {
      if (count_ <= rules_.fewestClusters) break;
      if (alone_[vertex] == 0) continue;
      VertexId& leader =
          open[{uint64_t{favourite.index()} << 2 | graph_.fixed[vertex], groupOf(vertex)}];
      if (leader.valid() && mayJoin(vertex, leader))
        join(vertex, leader);
      else
        leader = vertex;
    }
  }

  const Graph& graph_;
  const Groups& groups_;
  const CoarseningRules& rules_;
  Random& random_;
  IdVector<VertexId, VertexId> leaders_;
  IdVector<VertexId, Weight> weights_;  // of the cluster that a vertex leads
  IdVector<VertexId, uint8_t> alone_;
  IdVector<VertexId, float> ratings_;
  std::vector<VertexId> rated_;
  std::vector<std::pair<VertexId, VertexId>> stranded_;  // each with the cluster it wanted, if any
  size_t count_;
};

Level contract(const Graph& graph, const IdVector<VertexId, VertexId>& leaders) {
  IdVector<VertexId, VertexId> clusterOf(graph.size());
  IdVector<VertexId, Weight> weights;
  Sides fixed;
  for (const VertexId vertex : graph.vertices()) {
    if (leaders[vertex] != vertex) continue;
    clusterOf[vertex] = weights.add(0);
    fixed.add(graph.fixed[vertex]);
  }
  for (const VertexId vertex : graph.vertices()) {
    clusterOf[vertex] = clusterOf[leaders[vertex]];
    weights[clusterOf[vertex]] += graph.weights[vertex];
  }
  GraphBuilder builder(std::move(weights), std::move(fixed), graph.pins.size());
  for (const NetId net : graph.pins.ids()) {
    for (const VertexId pin : graph.pins[net]) builder.addPin(clusterOf[pin]);
    builder.endNet(graph.netWeights[net]);
  }
  return {builder.finish(), std::move(clusterOf)};
}

}  // namespace

Sides Level::projected(const Sides& coarse) const {
  Sides fine(clusterOf.size());
  for (const VertexId vertex : fine.ids()) fine[vertex] = coarse[clusterOf[vertex]];
  return fine;
}

Level coarsen(const Graph& graph, const Groups& groups, const CoarseningRules& rules,
              Random& random) {
  return contract(graph, Clusterer(graph, groups, rules, random).run());
}

}  // namespace fabc::partition
