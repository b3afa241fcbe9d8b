#include "passes/place/anneal/tile_counts.h"

#include "compiler/timing/wire_demand.h"
#include "tests/unit/physical/workbench.h"

namespace fabc::test {
namespace {

TEST(TileCounts, NetsWithAndWithoutATableCountAlike) {
  constexpr size_t kTiles = 5;
  constexpr uint32_t kNets = 7;
  place::TileCounts counts(kTiles, kNets, 3 * kTiles);
  std::vector<std::vector<int>> expected(kTiles, std::vector<int>(kNets, 0));
  Random random(1);
  for (int step = 0; step < 500; ++step) {
    const size_t tile = random.below(kTiles);
    const auto net = static_cast<uint32_t>(random.below(kNets));
    const int change = expected[tile][net] > 0 && random.below(3) > 0 ? -1 : 1;
    counts.add(tile, net, change);
    expected[tile][net] += change;
    for (uint32_t other = 0; other < kNets; ++other)
      ASSERT_EQ(counts.at(tile, other), expected[tile][other]);
  }
}

TEST(WireDemand, SpreadsEachNetOverItsBoxUpToTheEdge) {
  const Floorplan plan{.width = 3, .height = 3};
  WireDemand demand(plan);
  demand.add({0, 0}, {1, 1}, 8);
  demand.add({1, 1}, {2, 2}, 4);
  EXPECT_THAT(demand.byTile(), ::testing::ElementsAre(2, 2, 0, 2, 3, 1, 0, 1, 1));
  EXPECT_DOUBLE_EQ(fabc::typicalDemand(demand.byTile()), 2);
}

}  // namespace
}  // namespace fabc::test
