#include "compiler/ir/check/tree_legality.h"
#include "compiler/support/diagnostics.h"
#include "passes/cdctree/cdctree.h"
#include "passes/cdctree/nodal_solver.h"
#include "passes/steiner/steiner.h"
#include "passes/steiner/tree_surgeon.h"
#include "tests/support/harness.h"
#include "tests/support/layouts.h"

namespace fabc::test {
namespace {

using namespace fabc::cdctree;
using namespace fabc::steiner;

class Plane : public ::testing::Test {
 protected:
  SteinerResult steiner(const Layout& plane, double effort = 1) {
    SteinerResult result = steinerTrees(plane, {effort}, {pool_});
    checkTrees(plane, result.trees);
    return result;
  }
  CdcTreeResult cdctree(const Layout& plane, bool cleanup = true) {
    CdcTreeResult result = cdcTrees(plane, {cleanup}, {pool_});
    checkTrees(plane, result.trees);
    return result;
  }

 private:
  ThreadPool pool_{1};
};

int64_t lengthIn(const auto& result) { return result.trees.nets[0].length; }

void addOrigin(LayoutNet& net) {
  net.origins.push_back(net.targets.back());
  net.targets.pop_back();
}

/// Calls `test(plane, optimum)` for small planes that have a tree, and expects the rest refused.
void forSmallPlanes(auto refused, auto test) {
  constexpr int kSide = 10;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Layout plane = randomPlane(kSide, random.between(0, 9), random.between(2, 6), random);
    if (seed % 4 == 0) addOrigin(plane.nets[0]);
    if (const auto optimum = shortestTreeLength(plane, kSide)) {
      test(plane, *optimum);
      continue;
    }
    EXPECT_THAT([&] { refused(plane); },
                ::testing::ThrowsMessage<Diagnostic>(HasSubstr("walled in")));
  }
}

TEST_F(Plane, SteinerEqualsAnExactSolverOnSmallNets) {
  forSmallPlanes([&](const Layout& plane) { steiner(plane); },
                 [&](const Layout& plane, int64_t optimum) {
                   const SteinerResult result = steiner(plane);
                   EXPECT_EQ(lengthIn(result), optimum);
                   EXPECT_EQ(result.optimalNets, 1);
                 });
}

TEST_F(Plane, CdcTreeIsLegalAndCloseToAnExactSolver) {
  int64_t found = 0;
  int64_t least = 0;
  forSmallPlanes([&](const Layout& plane) { cdctree(plane); },
                 [&](const Layout& plane, int64_t optimum) {
                   const CdcTreeResult cleaned = cdctree(plane);
                   EXPECT_GE(lengthIn(cleaned), optimum);
                   EXPECT_LE(lengthIn(cleaned), cleaned.grownLength);
                   EXPECT_EQ(lengthIn(cdctree(plane, false)), cleaned.grownLength);
                   found += lengthIn(cleaned);
                   least += optimum;
                 });
  EXPECT_LE(found, least * 1.02);
}

TEST_F(Plane, LocalSearchComesCloseToTheShortestTree) {
  int64_t found = 0;
  int64_t least = 0;
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const Layout plane = randomPlane(1000, 2, 17, random);
    const SteinerResult result = steiner(plane);
    ASSERT_EQ(result.optimalNets, 0);
    const PlaneNet net = planeNetOf(plane.nets[0]);
    const WireGraph graph = arrangementOf(
        escapeLines(ObstacleIndex(plane.obstacles), net.terminals(), {{0, 0}, {1000, 1000}}));
    WireTree shortest(graph, net);
    shortest.span();
    ASSERT_TRUE(TreeSurgeon(shortest).mendWhole(UINT64_MAX));
    EXPECT_GE(lengthIn(result), lengthOf(shortest.keyPaths()));
    found += lengthIn(result);
    least += lengthOf(shortest.keyPaths());
  }
  EXPECT_LE(found, least * 1.005);
}

TEST_F(Plane, CrowdedNetsAreLegalAndNoLongerThanTheirSpanningTrees) {
  int routed = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Layout plane = randomPlane(30, 8, 40, random);
    if (seed % 3 == 0) addOrigin(plane.nets[0]);
    try {
      const SteinerResult hasty = steiner(plane, 0);
      EXPECT_LE(lengthIn(hasty), hasty.spanningLength);
      EXPECT_LE(lengthIn(steiner(plane, 0.25)), lengthIn(hasty));
      EXPECT_LE(lengthIn(cdctree(plane)), hasty.spanningLength);
      ++routed;
    } catch (const Diagnostic& error) {
      EXPECT_EQ(error.code, Code::Unroutable) << error.what();
    }
  }
  EXPECT_GT(routed, 30);
}

TEST_F(Plane, TheSpanningTreeIsPrimsOverExactDistances) {
  constexpr int kSide = 10;
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Layout plane = randomPlane(kSide, 4, 5, random);
    if (!shortestTreeLength(plane, kSide)) continue;
    Layout part = plane;
    int64_t total = 0;
    for (LayoutNet net = plane.nets[0]; !net.targets.empty(); addOrigin(net)) {
      const auto distance = [&](const Terminal2D& target) {
        part.nets = {{.origins = net.origins, .targets = {target}}};
        return shortestTreeLength(part, kSide).value();
      };
      std::swap(*std::ranges::min_element(net.targets, {}, distance), net.targets.back());
      total += distance(net.targets.back());
    }
    EXPECT_EQ(steiner(plane).spanningLength, total) << seed;
  }
}

TEST_F(Plane, MovingAndScalingChangesNothing) {
  constexpr int64_t kScale = 1'000'000'000'000;
  Random random(3);
  const Layout plane = randomPlane(100, 4, 9, random);
  Layout vast = plane;
  const auto move = [&](Vertex& point) { point = {(point.x - 900) * kScale, -point.y * kScale}; };
  for (Shape& shape : vast.obstacles) std::ranges::for_each(shape.corners, move);
  move(vast.nets[0].origins[0].at);
  for (Terminal2D& target : vast.nets[0].targets) move(target.at);
  EXPECT_EQ(lengthIn(steiner(vast)), kScale * lengthIn(steiner(plane)));
  EXPECT_LE(lengthIn(cdctree(vast)), kScale * steiner(plane).spanningLength);
}

TEST(CdcTree, CurrentsFollowThePublishedResistances) {
  // A square of four grounded junctions, fed at two opposite corners. With r ohms to a side, each
  // fed corner stands at v + i r, each other at v = 2 i, and 1 = 2 i + 2 i + i r.
  Layout plane{.nets = {netOf({{0, 0}, {50, 50}})}};
  const auto expectOhms = [&](double ohms) {
    const std::vector<EdgeCurrent> currents = edgeCurrents(plane, plane.nets[0]);
    ASSERT_EQ(currents.size(), 4);
    for (const EdgeCurrent& edge : currents) EXPECT_NEAR(edge.amperes, 1 / (4 + ohms), 1e-9);
  };
  expectOhms(1);
  plane.obstacles = {Shape::rectangle({0, 0}, {50, 50})};
  expectOhms(11);
}

/// Large enough for the multigrid cycle.
TEST(CdcTree, VoltagesObeyKirchhoffsLaw) {
  constexpr int kSide = 160;
  LineSet lines;
  for (int level = 0; level < kSide; ++level) {
    for (const int axis : {0, 1}) lines.add(axis, {level, 0, kSide - 1});
  }
  lines.merge();
  const WireGraph graph = arrangementOf(lines);
  const auto conductance = [](Junction a, Junction b) {
    return 1.0 / (1 + (a.index() + b.index()) % 13);
  };
  std::vector<double> conductances;
  std::vector<double> toGround;
  std::vector<double> fed;
  for (const Junction junction : graph.points.ids()) {
    for (const Junction next : graph.neighbours[junction])
      conductances.push_back(conductance(junction, next));
    toGround.push_back(graph.neighbours[junction].size() < 4 ? 1 : 0);
    fed.push_back(junction.index() % 997 == 0 ? 1 : 0);
  }
  const std::vector<double> volts = solveVoltages(graph, conductances, toGround, fed);
  for (const Junction junction : graph.points.ids()) {
    const size_t here = junction.index();
    double leaving = volts[here] * toGround[here];
    for (const Junction next : graph.neighbours[junction])
      leaving += (volts[here] - volts[next.index()]) * conductance(junction, next);
    ASSERT_NEAR(leaving, fed[here], 1e-6);
  }
}

TEST_F(Plane, TracksTakeTheQuietWayBetweenTwoTerminals) {
  // The posts only add lines, and set the rim well away.
  const Layout plane{
      .obstacles = {Shape::rectangle({0, 0}, {10, 10}), Shape::rectangle({90, 90}, {100, 100})},
      .nets = {netOf({{30, 50}, {70, 50}})}};
  EXPECT_THAT(cdctree(plane, false).trees.nets[0].segments,
              ::testing::ElementsAre(TreeSegment{{30, 50}, {70, 50}}));
}

}  // namespace
}  // namespace fabc::test
