#include "passes/partition/multilevel.h"

#include <algorithm>

#include "passes/partition/coarsen.h"
#include "passes/partition/flow_refiner.h"
#include "passes/partition/fm.h"
#include "passes/partition/starts.h"

namespace fabc::partition {
namespace {

/// No cluster outweighs one part in so many of the graph.
constexpr Weight kFewestClusters = 50;
/// The share of the graph that a minimum cut's band takes on each side. A narrow band is quick,
/// and only a wide one can move a whole module across, so each search draws its own.
constexpr double kNarrowestBand = 0.1;
constexpr double kWidestBand = 0.4;
constexpr double kMostBandVertices = 40'000;
constexpr int kMostFlowRounds = 4;

Groups groupsOf(const Graph& graph, std::span<const Bisection* const> guides) {
  Groups groups(guides.empty() ? 0 : graph.size(), 0);
  for (const Bisection* guide : guides) {
    for (const VertexId vertex : graph.vertices())
      groups[vertex] = groups[vertex] << 1 | guide->sides[vertex];
  }
  return groups;
}

std::vector<Level> buildHierarchy(const Graph& graph, Groups groups, Random& random) {
  // The rules vary from cycle to cycle, so that the cycles do not all miss the same cut.
  const size_t coarsest = random.between(40, 120);
  CoarseningRules rules{.heaviestCluster = graph.totalWeight / kFewestClusters + 1,
                        .penalty = static_cast<WeightPenalty>(random.below(3))};
  std::vector<Level> levels;
  for (const Graph* fine = &graph; fine->size() > coarsest; fine = &levels.back().graph) {
    rules.fewestClusters = std::max(coarsest, 2 * fine->size() / 5);
    Level level = coarsen(*fine, groups, rules, random);
    if (20 * level.graph.size() > 19 * fine->size()) break;
    groups = level.coarsened(groups);
    levels.push_back(std::move(level));
  }
  return levels;
}

/// Coarsening hardly thins out the nets of a graph that has no locality, so the number of
/// bisections in hand is bounded by pins as well.
size_t affordable(size_t wanted, const Graph& graph) {
  constexpr size_t kMostPins = 2'000'000;
  return std::min(wanted, 1 + kMostPins / (graph.pinCount() + 1));
}

void keepBest(std::vector<Bisection>& beam, size_t width) {
  std::stable_sort(beam.begin(), beam.end());
  const auto same = [](const Bisection& a, const Bisection& b) { return a.quality == b.quality; };
  beam.erase(std::unique(beam.begin(), beam.end(), same), beam.end());
  beam.resize(std::min(beam.size(), width));
}

}  // namespace

Bisection runCycle(const Graph& graph, WeightRange window, const CyclePlan& plan, Random& random) {
  std::vector<Level> levels = buildHierarchy(graph, groupsOf(graph, plan.guides), random);
  const auto coarsest = [&]() -> const Graph& {
    return levels.empty() ? graph : levels.back().graph;
  };
  std::vector<Bisection> beam =
      makeStarts(coarsest(), window, affordable(plan.starts, coarsest()), random);
  if (plan.parent != nullptr) {
    Sides sides = plan.parent->sides;
    for (const Level& level : levels) sides = level.coarsened(sides);
    beam.push_back(FmRefiner(coarsest(), window, random).refine(std::move(sides)));
  }
  while (!levels.empty()) {
    // A coarse cut says little about the fine one, so several go on: as many at each level as cost
    // what two do at the last.
    keepBest(beam, affordable(2 * graph.size() / levels.back().clusterOf.size(), coarsest()));
    for (Bisection& bisection : beam) bisection.sides = levels.back().projected(bisection.sides);
    levels.pop_back();
    FmRefiner refiner(coarsest(), window, random);
    for (Bisection& bisection : beam) bisection = refiner.refine(std::move(bisection.sides));
  }
  keepBest(beam, 1);
  return std::move(beam[0]);
}

void polish(const Graph& graph, WeightRange window, Bisection& bisection, Random& random) {
  if (bisection.quality.excess > 0) return;
  FmRefiner refiner(graph, window, random);
  const double share = kNarrowestBand + (kWidestBand - kNarrowestBand) * random.unit();
  const double reach = std::min(share, kMostBandVertices / static_cast<double>(graph.size()));
  for (int round = 0; round < kMostFlowRounds; ++round) {
    if (!refineByFlow(graph, window, reach, bisection, random)) break;
    bisection = refiner.refine(std::move(bisection.sides));
  }
}

}  // namespace fabc::partition
