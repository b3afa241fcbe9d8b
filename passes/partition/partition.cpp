#include "passes/partition/partition.h"

#include <algorithm>
#include <bit>

#include "passes/partition/graph.h"
#include "passes/partition/pairs.h"
#include "passes/partition/rebalance.h"
#include "passes/partition/recursion.h"

namespace fabc::partition {
namespace {

/// Effort is counted in work and never in seconds, so that a result can be repeated.
struct Budget {
  /// Cycles times pins. A small graph gets more cycles than a large one, within the next two.
  size_t work;
  size_t fewestCycles;
  size_t mostCycles;
  int pairRounds;
};

/// For each `PartitionEffort`.
constexpr std::array kBudgets{Budget{0, 2, 2, 1}, Budget{15'000'000, 6, 64, 3},
                              Budget{50'000'000, 16, 192, 6}, Budget{180'000'000, 48, 512, 16}};

size_t cyclesFor(const PartitionProblem& problem, const Budget& budget) {
  // Even a tiny graph pays for its starts.
  constexpr size_t kLeastWork = 2000;
  const Hypergraph& graph = *problem.hypergraph;
  const size_t depth = std::bit_width(problem.bounds.size() - 1);
  const size_t work = graph.pins.items().size() * depth + kLeastWork * problem.bounds.size();
  return std::clamp(budget.work / work, budget.fewestCycles, budget.mostCycles);
}

bool isBalanced(const Partition& partition) {
  return std::ranges::equal(
      partition.bounds, partition.partWeights(),
      [](WeightRange range, Weight weight) { return range.excess(weight) == 0; });
}

}  // namespace

Partition partitionHypergraph(const PartitionProblem& problem, const Context& context) {
  const Hypergraph& graph = *problem.hypergraph;
  const Budget& budget = kBudgets[static_cast<size_t>(problem.effort)];
  Partition result{problem.hypergraph, problem.bounds, problem.fixed,
                   bisectRecursively(problem, cyclesFor(problem, budget), context)};
  const bool balanced = isBalanced(result);
  if (!balanced) meetBounds(problem, result.partOf);
  if (!balanced || problem.bounds.size() > 2)
    refinePairs(problem, budget.pairRounds, result.partOf, context);
  forEachCutNet(graph, result.partOf, problem.bounds.size(),
                [&](NetId net, std::span<const int32_t> partOf) {
                  result.cut += graph.netWeights[net];
                  result.connectivity += graph.netWeights[net] * (std::ssize(partOf) - 1);
                });
  return result;
}

}  // namespace fabc::partition
