#include "compiler/ir/check/tree_legality.h"
#include "compiler/support/diagnostics.h"
#include "passes/maze/maze.h"
#include "passes/route/grid/grid_negotiation.h"
#include "tests/support/harness.h"
#include "tests/support/layouts.h"

namespace fabc::test {
namespace {

using namespace fabc::maze;
using namespace fabc::route;

Layout emptyGrid(int64_t width, int64_t height) {
  return {.kind = Layout::Kind::Grid, .size = {width, height}};
}

/// About a fifth of it is blocked.
Layout randomGrid(int side, int layers, Random& random) {
  Layout grid = emptyGrid(side, side);
  grid.layers = layers;
  grid.viaCost = random.between(1, 4);
  for (int i = 0; i < side * side / 8; ++i) {
    const Vertex low{random.below(side), random.below(side)};
    grid.obstacles.push_back(
        Shape::rectangle(low, {low.x + random.below(2), low.y + random.below(2)}));
    if (random.below(2) == 0) grid.obstacleLayers[i] = static_cast<int>(random.below(layers));
  }
  return grid;
}

/// Adds a net on cells that are free and no other terminal's.
void addNet(Layout& grid, size_t origins, size_t targets, Random& random) {
  LayoutNet& net = grid.nets.emplace_back();
  while (net.targets.size() < targets) {
    const Terminal2D end{.at = {random.below(grid.size.x), random.below(grid.size.y)},
                         .layer = static_cast<int>(random.below(grid.layers))};
    bool isTaken = isBlocked(grid, end.at, end.layer);
    for (const LayoutNet& other : grid.nets) {
      for (const Terminal2D& terminal : other.terminals()) isTaken |= terminal.at == end.at;
    }
    if (!isTaken) (net.origins.size() < origins ? net.origins : net.targets).push_back(end);
  }
}

template <class Router>
std::optional<LayoutTrees> checked(const Layout& grid, Router router) {
  try {
    LayoutTrees trees = router(grid);
    checkTrees(grid, trees);
    return trees;
  } catch (const Diagnostic& error) {
    EXPECT_EQ(error.code, Code::Unroutable) << error.what();
    return std::nullopt;
  }
}

LayoutTrees negotiate(const Layout& grid) {
  ThreadPool pool(1);
  return routeGrid(grid, {}, {pool}).trees;
}

int64_t costOf(const Layout& grid, const NetTree& tree) {
  return tree.length + grid.viaCost * std::ssize(tree.vias);
}

void expectCheapest(const Layout& grid) {
  const auto expected = cheapestPath(grid);
  for (const auto router : {routeMaze, negotiate}) {
    const auto trees = checked(grid, router);
    ASSERT_EQ(trees.has_value(), expected.has_value());
    if (!trees) continue;
    EXPECT_EQ(std::pair(costOf(grid, trees->nets[0]), trees->nets[0].bends), *expected);
  }
}

TEST(Maze, GivesThePublishedAnswers) {
  Layout grid = emptyGrid(10, 10);
  grid.nets = {netOf({{1, 1}, {8, 8}})};
  EXPECT_EQ(routeMaze(grid).nets[0].length, 14);
  EXPECT_EQ(routeMaze(grid).nets[0].bends, 1);
  grid.nets = {netOf({{4, 6}, {4, 8}})};
  EXPECT_EQ(routeMaze(grid).nets[0].length, 2);
}

TEST(Maze, EqualsAnExhaustiveSearchOnRandomGrids) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Layout grid =
        randomGrid(random.between(5, 14), seed % 4 == 0 ? random.between(2, 3) : 1, random);
    addNet(grid, seed % 5 == 0 ? 3 : 1, 1, random);
    expectCheapest(grid);
  }
}

TEST(Maze, EqualsAnExhaustiveSearchAroundLetters) {
  Random random(1);
  for (const char name : {'O', 'H', 'I', 'L'}) {
    for (int i = 0; i < 40; ++i) {
      SCOPED_TRACE(concat(name, i));
      Layout grid = emptyGrid(12, 12);
      grid.obstacles = {letter(name, {2, 2}, 7)};
      addNet(grid, 1, 1, random);
      expectCheapest(grid);
    }
  }
}

TEST(Maze, JoinsTheNearestTargetFirstAndThenGrowsFromTheTree) {
  Layout grid = emptyGrid(12, 12);
  grid.nets = {netOf({{0, 0}, {4, 7}, {8, 0}})};
  EXPECT_THAT(routeMaze(grid).nets[0].segments,
              ::testing::ElementsAre(TreeSegment{{0, 0}, {8, 0}}, TreeSegment{{4, 0}, {4, 7}}));
}

TEST(Maze, ServesEachTargetFromItsNearestOrigin) {
  Layout grid = emptyGrid(12, 12);
  grid.nets = {netOf({{0, 0}, {11, 8}, {2, 0}})};
  grid.nets[0].origins.push_back({{11, 11}});
  EXPECT_EQ(checked(grid, routeMaze).value().nets[0].length, 5);
}

TEST(Maze, LabelsAreDistancesFromTheOrigin) {
  Layout grid = emptyGrid(9, 9);
  grid.nets = {netOf({{4, 4}, {6, 5}})};
  const std::vector<WaveLabel> labels = waveLabels(grid, routeMaze(grid), 0);
  EXPECT_EQ(labels.size(), 1 + 4 + 8 + 12);
  for (const auto& [at, layer, cost] : labels)
    EXPECT_EQ(cost, std::abs(at.x - 4) + std::abs(at.y - 4));
}

TEST(GridRoute, SettlesMoreGridsThanMazeAndAllThatMazeDoes) {
  int byMaze = 0;
  int byRoute = 0;
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    Layout grid = randomGrid(14, 1 + seed % 2, random);
    for (int i = 0; i < (grid.layers == 1 ? 3 : 9); ++i)
      addNet(grid, random.between(1, 2), random.between(1, 3), random);
    const bool isMazed = checked(grid, routeMaze).has_value();
    const bool isRouted = checked(grid, negotiate).has_value();
    EXPECT_TRUE(isRouted || !isMazed) << seed;
    byMaze += isMazed ? 1 : 0;
    byRoute += isRouted ? 1 : 0;
  }
  EXPECT_GT(byMaze, 29);
  EXPECT_GT(byRoute, 93);
  EXPECT_GT(byRoute, byMaze + 10);
}

TEST(GridRoute, SettlesNetsThatBlockEachOtherInEveryOrder) {
  // Each net's straight way closes the pocket in which a terminal of the other lies.
  Layout grid = emptyGrid(24, 24);
  for (const Vertex cell : {Vertex{9, 5}, {11, 5}, {10, 4}, {9, 17}, {11, 17}, {10, 18}})
    grid.obstacles.push_back(Shape::rectangle(cell, cell));
  grid.nets = {netOf({{7, 6}, {13, 6}, {10, 17}}), netOf({{7, 16}, {13, 16}, {10, 5}})};
  EXPECT_FALSE(checked(grid, routeMaze));
  std::swap(grid.nets[0], grid.nets[1]);
  EXPECT_FALSE(checked(grid, routeMaze));
  EXPECT_TRUE(checked(grid, negotiate));
}

}  // namespace
}  // namespace fabc::test
