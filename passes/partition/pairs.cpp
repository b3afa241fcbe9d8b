#include "passes/partition/pairs.h"

#include <algorithm>
#include <map>

#include "passes/partition/multilevel.h"
#include "passes/partition/subgraph.h"

namespace fabc::partition {
namespace {

/// The lower part comes first.
using PartPair = std::pair<int32_t, int32_t>;

/// A round then costs about as much as six cycles on the whole graph, however many parts it has.
constexpr size_t kPairsPerPart = 3;
/// A net that reaches more parts says little about which are neighbours.
constexpr size_t kWidestTellingNet = 8;

class PairRefiner {
 public:
  PairRefiner(const PartitionProblem& problem, VertexParts& partOf, const Context& context)
      : problem_(problem),
        subgraphs_(problem),
        partOf_(partOf),
        pool_(context.pool),
        random_(~context.seed),
        members_(problem.bounds.size()) {
    for (const VertexId vertex : partOf.ids()) members_[partOf[vertex]].push_back(vertex);
  }

  void runRound() {
    // Pairs that share no part do not affect each other's gains, so they run side by side.
    for (std::vector<PartPair> waiting = strongestPairs(); !waiting.empty();) {
      std::vector<bool> busy(members_.size(), false);
      std::vector<std::pair<PartPair, uint64_t>> batch;
      std::vector<PartPair> later;
      for (const PartPair& pair : waiting) {
        if (busy[pair.first] || busy[pair.second]) {
          later.push_back(pair);
        } else {
          busy[pair.first] = busy[pair.second] = true;
          batch.emplace_back(pair, random_.next());
        }
      }
      pool_.forEach(batch.size(), [&](size_t i) { refine(batch[i].first, batch[i].second); });
      waiting = std::move(later);
    }
  }

 private:
  std::vector<PartPair> strongestPairs() const {
    const Hypergraph& graph = *problem_.hypergraph;
    const size_t widest = problem_.objective == PartitionObjective::Cut ? 2 : kWidestTellingNet;
    std::map<PartPair, Weight> shared;
    forEachCutNet(graph, partOf_, members_.size(), [&](NetId net, std::span<const int32_t> partOf) {
      if (partOf.size() > widest) return;
      for (size_t i = 0; i < partOf.size(); ++i) {
        for (size_t j = 0; j < i; ++j)
          shared[std::minmax(partOf[i], partOf[j])] += graph.netWeights[net];
      }
    });
    std::vector<PartPair> pairs;
    for (const auto& [pair, weight] : shared) pairs.push_back(pair);
    std::stable_sort(pairs.begin(), pairs.end(),
                     [&](PartPair a, PartPair b) { return shared.at(a) > shared.at(b); });
    pairs.resize(std::min(pairs.size(), kPairsPerPart * members_.size()));
    return pairs;
  }

  void refine(PartPair pair, uint64_t seed) {
    std::vector<VertexId> vertices = std::exchange(members_[pair.first], {});
    for (const VertexId vertex : std::exchange(members_[pair.second], {}))
      vertices.push_back(vertex);
    const Graph graph = subgraphs_.make(vertices, pair.second);
    const WeightRange window =
        windowFor(problem_.bounds[pair.first], problem_.bounds[pair.second], graph.totalWeight);
    Bisection present;
    for (const VertexId vertex : vertices) present.sides.add(partOf_[vertex] == pair.first ? 0 : 1);

    Random random(seed);
    Bisection next = runCycle(graph, window, {{&present}, &present}, random);
    polish(graph, window, next, random);
    for (const VertexId local : graph.vertices()) {
      const int32_t part = next.sides[local] == 0 ? pair.first : pair.second;
      partOf_[vertices[local.index()]] = part;
      members_[part].push_back(vertices[local.index()]);
    }
  }

  const PartitionProblem& problem_;
  SubgraphMaker subgraphs_;
  VertexParts& partOf_;
  ThreadPool& pool_;
  Random random_;
  std::vector<std::vector<VertexId>> members_;
};

}  // namespace

void refinePairs(const PartitionProblem& problem, int rounds, VertexParts& partOf,
                 const Context& context) {
  PairRefiner refiner(problem, partOf, context);
  for (int round = 1; round <= rounds; ++round) {
    context.progress(concat("refining pairs of blocks, round ", round, " of ", rounds));
    refiner.runRound();
  }
}

void forEachCutNet(const Hypergraph& graph, const VertexParts& partOf, size_t partCount,
                   llvm::function_ref<void(NetId, std::span<const int32_t>)> visit) {
  std::vector<NetId> lastNet(partCount);
  std::vector<int32_t> reached;
  for (const NetId net : graph.pins.ids()) {
    reached.clear();
    for (const VertexId pin : graph.pins[net]) {
      if (std::exchange(lastNet[partOf[pin]], net) != net) reached.push_back(partOf[pin]);
    }
    if (reached.size() > 1) visit(net, reached);
  }
}

}  // namespace fabc::partition
