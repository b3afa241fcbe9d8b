#include "passes/partition/partition.h"

#include "compiler/support/diagnostics.h"
#include "passes/partition/coarsen.h"
#include "passes/partition/flow_refiner.h"
#include "passes/partition/fm.h"
#include "passes/partition/max_flow.h"
#include "passes/partition/rebalance.h"
#include "passes/partition/starts.h"
#include "passes/partition/subgraph.h"
#include "tests/support/harness.h"
#include "tests/support/hypergraphs.h"

namespace fabc::test {
namespace {

using namespace fabc::partition;

PartitionProblem problemOf(Hypergraph graph, int parts, double percent) {
  const WeightRange bounds = evenBounds(graph.totalWeight(), parts, percent, {});
  return {std::make_shared<const Hypergraph>(std::move(graph)), std::vector(parts, bounds)};
}

Partition solve(const PartitionProblem& problem, unsigned threads = 1) {
  ThreadPool pool(threads);
  return partitionHypergraph(problem, {pool});
}

Graph graphOf(const PartitionProblem& problem) {
  std::vector<VertexId> all;
  for (const VertexId vertex : problem.hypergraph->vertexWeights.ids()) all.push_back(vertex);
  return SubgraphMaker(problem).make(all, 1);
}

VertexParts blocksOf(const Sides& sides) {
  VertexParts partOf;
  for (const Side side : sides) partOf.add(side);
  return partOf;
}

Sides randomSides(size_t count, Random& random) {
  Sides sides(count);
  for (Side& side : sides) side = random.below(2);
  return sides;
}

/// Recounts on the problem as it was given.
void expectSound(const PartitionProblem& problem, const Bisection& bisection) {
  const Partition partition{problem.hypergraph, problem.bounds, {}, blocksOf(bisection.sides)};
  EXPECT_EQ(bisection.quality.cut, countCut(*problem.hypergraph, partition.partOf));
  EXPECT_EQ(bisection.quality.excess, 0);
  EXPECT_EQ(problem.bounds[0].excess(partition.partWeights()[0]), 0);
}

TEST(PartitionBounds, AreExactAtTheirEnds) {
  const auto bounds = [](int64_t total, int parts, double percent) {
    const auto [least, most] = evenBounds(total, parts, percent, {});
    return concat(least, '-', most);
  };
  EXPECT_EQ(bounds(100, 2, 2), "48-52");
  EXPECT_EQ(bounds(12752, 2, 2), "6121-6631");
  EXPECT_EQ(bounds(1000, 2, 0.1), "499-501");
  EXPECT_EQ(bounds(1000, 2, 0), "500-500");
  EXPECT_EQ(bounds(1000, 4, 2), "240-260");
  EXPECT_EQ(bounds(62, 4, 2), "15-16");
  EXPECT_THROW(bounds(7, 2, 2), Diagnostic);
}

TEST(PartitionChecker, CatchesEachFault) {
  Random random(1);
  const Partition good = solve(problemOf(meshOf(4, 6, random), 2, 0));
  checkPartition(good);
  const auto expectCaught = [&](const std::function<void(Partition&)>& damage) {
    Partition bad = good;
    damage(bad);
    EXPECT_THROW(checkPartition(bad), Diagnostic);
  };
  expectCaught([](Partition& bad) { --bad.cut; });
  expectCaught([](Partition& bad) { --bad.connectivity; });
  expectCaught([](Partition& bad) { bad.bounds[1] = {13, 14}; });
  expectCaught([](Partition& bad) { bad.partOf[VertexId(3)] = 2; });
  expectCaught([](Partition& bad) { bad.partOf.add(0); });
  expectCaught([](Partition& bad) { bad.fixed.assign(bad.partOf.size(), 0); });
}

TEST(PartitionSteps, CoarseningKeepsEveryCutAndWeight) {
  Random random(2);
  const PartitionProblem problem =
      problemOf(randomHypergraph({300, 500, 5, 4, 3, 20}, random), 2, 2);
  const Graph graph = graphOf(problem);
  const Level level = coarsen(graph, {}, {.heaviestCluster = 9, .fewestClusters = 100}, random);
  EXPECT_LT(level.graph.size(), 110U);
  EXPECT_EQ(level.graph.totalWeight, graph.totalWeight);
  EXPECT_LE(std::ranges::max(level.graph.weights), 9);
  const Hypergraph coarse{level.graph.weights, level.graph.netWeights, level.graph.pins};
  for (int trial = 0; trial < 10; ++trial) {
    const Sides sides = randomSides(level.graph.size(), random);
    EXPECT_EQ(countCut(coarse, blocksOf(sides)),
              countCut(*problem.hypergraph, blocksOf(level.projected(sides))));
  }
}

TEST(PartitionSteps, TheSpectralOrderSeparatesTwoClumps) {
  Random random(3);
  GraphBuilder builder(IdVector<VertexId, Weight>(16, 1), Sides(16, kEitherSide), 120);
  for (int a = 0; a < 16; ++a) {
    for (int b = 0; b < a; ++b) {
      for (const int pin : {a, b}) builder.addPin(VertexId(pin));
      builder.endNet(a % 2 == b % 2 ? 10 : 1);
    }
  }
  const std::vector<VertexId> order = spectralOrder(builder.finish(), random);
  for (size_t i = 0; i < order.size(); ++i)
    EXPECT_EQ(order[i].index() % 2 == order[0].index() % 2, i < 8);
}

TEST(PartitionSteps, MaximumFlowEqualsTheLeastCut) {
  Random random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const int size = random.between(2, 9);
    std::vector<MaxFlow::Link> links;
    for (int left = random.between(1, 25); left > 0; --left) {
      const uint32_t from = random.below(size);
      links.push_back({MaxFlow::NodeId(from),
                       MaxFlow::NodeId((from + random.between(1, size - 1)) % size),
                       random.between(0, 9), random.between(0, 2)});
    }
    Weight least = INT64_MAX;
    for (uint32_t sinks = 2; sinks < 1U << size; sinks += 4) {
      Weight cut = 0;
      for (const MaxFlow::Link& link : links) {
        const bool from = (sinks >> link.from.index() & 1) != 0;
        const bool to = (sinks >> link.to.index() & 1) != 0;
        if (from != to) cut += to ? link.forward : link.backward;
      }
      least = std::min(least, cut);
    }
    const std::vector<Weight> weights(size, 1);
    MaxFlow flow(weights, links);
    for (const Side side : {0, 1}) flow.makeTerminal(MaxFlow::NodeId(side), side);
    ASSERT_TRUE(flow.maximise(MaxFlow::kUnbounded, SIZE_MAX));
    ASSERT_EQ(flow.flow(), least);
  }
}

TEST(PartitionSteps, RefinersKeepTrueBooksAndNeverLose) {
  Random random(5);
  int gainsByFlow = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const PartitionProblem problem =
        problemOf(randomHypergraph({400, 600, 4, 5, 3, 12}, random), 2, 5);
    const Graph graph = graphOf(problem);
    FmRefiner refiner(graph, problem.bounds[0], random);
    Bisection bisection = refiner.refine(randomSides(graph.size(), random));
    expectSound(problem, bisection);
    const Weight before = bisection.quality.cut;
    EXPECT_LE(refiner.refine(bisection.sides).quality.cut, before);
    const bool gained = refineByFlow(graph, problem.bounds[0], 0.3, bisection, random);
    expectSound(problem, bisection);
    EXPECT_LE(bisection.quality.cut, before);
    EXPECT_EQ(gained, bisection.quality.cut < before);
    gainsByFlow += gained ? 1 : 0;
  }
  EXPECT_GT(gainsByFlow, 32);
}

TEST(Partitioner, FindsTheLeastCutOfSmallHypergraphsOrThatNoneIsBalanced) {
  Random random(6);
  int refused = 0;
  for (int trial = 0; trial < 80; ++trial) {
    const int size = random.between(2, 10);
    Hypergraph graph = randomHypergraph({size, 2 * size, 4, 5, trial % 2 == 0 ? 1 : 20}, random);
    SCOPED_TRACE(hgrText(graph));
    const int64_t total = graph.totalWeight();
    const WeightRange window{(total * 45 + 99) / 100, total * 55 / 100};
    const int64_t least = leastCut(graph, window);
    if (least >= 0) {
      const Partition partition = solve(problemOf(std::move(graph), 2, 5));
      checkPartition(partition);
      EXPECT_EQ(partition.cut, least);
    } else {
      EXPECT_THROW(solve(problemOf(std::move(graph), 2, 5)), Diagnostic);
      ++refused;
    }
  }
  EXPECT_GT(refused, 5);
}

TEST(Partitioner, CutsAMeshStraightAcross) {
  Random random(7);
  PartitionProblem halves = problemOf(meshOf(40, 90, random), 2, 2);
  halves.effort = PartitionEffort::Low;
  EXPECT_EQ(solve(halves).cut, 40);
  EXPECT_EQ(solve(problemOf(meshOf(10, 60, random), 3, 2)).cut, 20);
}

TEST(Partitioner, ObeysBoundsAndFixedVerticesAtAnyThreadCount) {
  Random random(8);
  for (int trial = 0; trial < 24; ++trial) {
    const int size = random.between(60, 300);
    const int parts = random.between(2, 9);
    PartitionProblem problem = problemOf(randomHypergraph({size, size, 6, 9, 4, 30}, random), parts,
                                         random.between(1, 10));
    problem.objective = static_cast<PartitionObjective>(random.below(2));
    problem.effort = trial % 8 == 0 ? PartitionEffort::Normal : PartitionEffort::Low;
    problem.fixed.assign(size, kAnyPart);
    for (int left = size / 20; left > 0; --left)
      problem.fixed[VertexId(random.below(size))] = random.between(0, parts - 1);
    const Partition partition = solve(problem);
    checkPartition(partition);
    EXPECT_TRUE(partition.fixed == problem.fixed);
    EXPECT_EQ(partition.cut, countCut(*problem.hypergraph, partition.partOf));
    EXPECT_EQ(partition.connectivity, countConnectivity(*problem.hypergraph, partition.partOf));
    EXPECT_TRUE(solve(problem, 3).partOf == partition.partOf);
  }
}

TEST(Partitioner, EachObjectiveWinsOnItsOwnMeasure) {
  Random random(9);
  PartitionProblem problem = problemOf(randomHypergraph({400, 500, 8, 1, 1, 80}, random), 8, 2);
  problem.effort = PartitionEffort::Low;
  const Partition byCut = solve(problem);
  problem.objective = PartitionObjective::Connectivity;
  const Partition byConnectivity = solve(problem);
  EXPECT_LT(byCut.cut, 0.94 * byConnectivity.cut);
  EXPECT_LT(byConnectivity.connectivity, 0.82 * byCut.connectivity);
}

}  // namespace
}  // namespace fabc::test
