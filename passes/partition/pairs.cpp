#include "passes/partition/pairs.h"

#include <algorithm>
#include <map>

#include "passes/partition/multilevel.h"
#include "passes/partition/subgraph.h"

namespace fabc::partition {
namespace {

/// The lower block comes first.
using BlockPair = std::pair<int32_t, int32_t>;

/// A round then costs about as much as six cycles on the whole graph, however many blocks it has.
constexpr size_t kPairsPerBlock = 3;
/// A net that reaches more blocks says little about which are neighbours.
constexpr size_t kWidestTellingNet = 8;

class PairRefiner {
 public:
  PairRefiner(const PartitionProblem& problem, VertexBlocks& blocks, const Context& context)
      : problem_(problem),
        subgraphs_(problem),
        blocks_(blocks),
        pool_(context.pool),
        random_(~context.seed),
        members_(problem.bounds.size()) {
    for (const VertexId vertex : blocks.ids()) members_[blocks[vertex]].push_back(vertex);
  }

  void runRound() {
    // Pairs that share no block do not affect each other's gains, so they run side by side.
    for (std::vector<BlockPair> waiting = strongestPairs(); !waiting.empty();) {
      std::vector<bool> busy(members_.size(), false);
      std::vector<std::pair<BlockPair, uint64_t>> batch;
      std::vector<BlockPair> later;
      for (const BlockPair& pair : waiting) {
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
  std::vector<BlockPair> strongestPairs() const {
    const Hypergraph& graph = *problem_.hypergraph;
    const size_t widest = problem_.objective == PartitionObjective::Cut ? 2 : kWidestTellingNet;
    std::map<BlockPair, Weight> shared;
    forEachCutNet(graph, blocks_, members_.size(), [&](NetId net, std::span<const int32_t> blocks) {
      if (blocks.size() > widest) return;
      for (size_t i = 0; i < blocks.size(); ++i) {
        for (size_t j = 0; j < i; ++j)
          shared[std::minmax(blocks[i], blocks[j])] += graph.netWeights[net];
      }
    });
    std::vector<BlockPair> pairs;
    for (const auto& [pair, weight] : shared) pairs.push_back(pair);
    std::stable_sort(pairs.begin(), pairs.end(),
                     [&](BlockPair a, BlockPair b) { return shared.at(a) > shared.at(b); });
    pairs.resize(std::min(pairs.size(), kPairsPerBlock * members_.size()));
    return pairs;
  }

  void refine(BlockPair pair, uint64_t seed) {
    std::vector<VertexId> vertices = std::exchange(members_[pair.first], {});
    for (const VertexId vertex : std::exchange(members_[pair.second], {}))
      vertices.push_back(vertex);
    const Graph graph = subgraphs_.make(vertices, pair.second);
    const WeightRange window =
        windowFor(problem_.bounds[pair.first], problem_.bounds[pair.second], graph.totalWeight);
    Bisection present;
    for (const VertexId vertex : vertices) present.sides.add(blocks_[vertex] == pair.first ? 0 : 1);

    Random random(seed);
    Bisection next = runCycle(graph, window, {{&present}, &present}, random);
    polish(graph, window, next, random);
    for (const VertexId local : graph.vertices()) {
      const int32_t block = next.sides[local] == 0 ? pair.first : pair.second;
      blocks_[vertices[local.index()]] = block;
      members_[block].push_back(vertices[local.index()]);
    }
  }

  const PartitionProblem& problem_;
  SubgraphMaker subgraphs_;
  VertexBlocks& blocks_;
  ThreadPool& pool_;
  Random random_;
  std::vector<std::vector<VertexId>> members_;
};

}  // namespace

void refinePairs(const PartitionProblem& problem, int rounds, VertexBlocks& blocks,
                 const Context& context) {
  PairRefiner refiner(problem, blocks, context);
  for (int round = 1; round <= rounds; ++round) {
    context.progress(concat("refining pairs of blocks, round ", round, " of ", rounds));
    refiner.runRound();
  }
}

void forEachCutNet(const Hypergraph& graph, const VertexBlocks& blocks, size_t blockCount,
                   llvm::function_ref<void(NetId, std::span<const int32_t>)> visit) {
  std::vector<NetId> lastNet(blockCount);
  std::vector<int32_t> reached;
  for (const NetId net : graph.pins.ids()) {
    reached.clear();
    for (const VertexId pin : graph.pins[net]) {
      if (std::exchange(lastNet[blocks[pin]], net) != net) reached.push_back(blocks[pin]);
    }
    if (reached.size() > 1) visit(net, reached);
  }
}

}  // namespace fabc::partition
