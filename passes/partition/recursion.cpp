#include "passes/partition/recursion.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "compiler/support/random.h"
#include "passes/partition/evolve.h"
#include "passes/partition/rebalance.h"
#include "passes/partition/subgraph.h"

namespace fabc::partition {
namespace {

/// Vertices that are to fill some consecutive parts.
struct Share {
  std::vector<VertexId> vertices;
  int32_t firstPart = 0;
  std::span<const WeightRange> bounds;
};

WeightRange sumOf(std::span<const WeightRange> bounds) {
  WeightRange sum;
  for (const WeightRange& range : bounds) sum = {sum.least + range.least, sum.most + range.most};
  return sum;
}

/// A side that is to be split further may use only its turn's share of the slack, or the later
/// bisections would have none.
WeightRange shareOfSlack(std::span<const WeightRange> bounds, Weight ideal) {
  const WeightRange sum = sumOf(bounds);
  const auto turns = static_cast<Weight>(1 + std::bit_width(bounds.size() - 1));
  return {ideal - (ideal - sum.least + turns - 1) / turns,
          ideal + (sum.most - ideal + turns - 1) / turns};
}

WeightRange windowOf(const std::array<Share, 2>& halves, Weight total) {
  const WeightRange first = sumOf(halves[0].bounds);
  const WeightRange second = sumOf(halves[1].bounds);
  const auto room = static_cast<double>(first.most - first.least);
  const double allRoom = room + static_cast<double>(second.most - second.least);
  const auto spare = static_cast<double>(total - first.least - second.least);
  const Weight ideal = first.least + std::llround(spare * (allRoom > 0 ? room / allRoom : 0.5));
  const WeightRange window = windowFor(shareOfSlack(halves[0].bounds, ideal),
                                       shareOfSlack(halves[1].bounds, total - ideal), total);
  return window.least <= window.most ? window : WeightRange{ideal, ideal};
}

std::array<Share, 2> split(const Share& share, const SubgraphMaker& subgraphs, size_t cycles,
                           uint64_t seed, ThreadPool& pool) {
  const auto half = static_cast<int32_t>(share.bounds.size() / 2);
  std::array halves{Share{{}, share.firstPart, share.bounds.first(half)},
                    Share{{}, share.firstPart + half, share.bounds.subspan(half)}};
  if (share.vertices.empty()) return halves;
  const Graph graph = subgraphs.make(share.vertices, halves[1].firstPart);
  const Sides sides = bisect(graph, windowOf(halves, graph.totalWeight), cycles, seed, pool).sides;
  for (const VertexId local : graph.vertices())
    halves[sides[local]].vertices.push_back(share.vertices[local.index()]);
  return halves;
}

}  // namespace

VertexParts bisectRecursively(const PartitionProblem& problem, size_t cycles,
                              const Context& context) {
  const std::vector<WeightRange> bounds = workingBounds(problem);
  const SubgraphMaker subgraphs(problem);
  VertexParts partOf(problem.hypergraph->vertexCount());
  std::vector<Share> shares{{.bounds = bounds}};
  for (const VertexId vertex : partOf.ids()) shares[0].vertices.push_back(vertex);
  for (Random random(context.seed); !shares.empty();) {
    context.progress(counted(shares.size(), "bisection"));
    const uint64_t seed = random.next();
    std::vector<std::array<Share, 2>> results(shares.size());
    // A lone bisection has the pool for its own cycles.
    context.pool.forEach(shares.size(), [&](size_t i) {
      results[i] = split(shares[i], subgraphs, cycles, seed + i, context.pool);
    });
    shares.clear();
    for (std::array<Share, 2>& halves : results) {
      for (Share& half : halves) {
        for (const VertexId vertex : half.vertices) partOf[vertex] = half.firstPart;
        if (half.bounds.size() > 1) shares.push_back(std::move(half));
      }
    }
  }
  return partOf;
}

}  // namespace fabc::partition
