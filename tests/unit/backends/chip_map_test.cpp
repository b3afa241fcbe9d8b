#include "backends/common/chip_map.h"

#include <set>

#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class ChipMaps : public Sandbox, public ::testing::WithParamInterface<const char*> {
 protected:
  const Design design = compile(write("in.blif", multiplierBlif(5)), GetParam());
  const BlockGraph& graph = design.packing->graph;
  const ChipMap map{design};
};

bool liesIn(MapPoint point, MapPoint a, MapPoint b) {
  return point.x >= std::min(a.x, b.x) && point.x <= std::max(a.x, b.x) &&
         point.y >= std::min(a.y, b.y) && point.y <= std::max(a.y, b.y);
}

TEST_P(ChipMaps, EachCellHasASlotOfItsOwnInItsTile) {
  std::set<std::pair<int, int>> taken;
  for (const BlockId block : graph.blocks()) {
    const auto [x, y] = map.centreOf(block);
    EXPECT_EQ(Point::at(x / ChipMap::kTile, y / ChipMap::kTile),
              design.floorplan->sites[design.placement->siteOf[block]].tile);
    EXPECT_TRUE(taken.emplace(x, y).second);
  }
}

TEST_P(ChipMaps, WiresNeverOverlapAndLoadsAddUp) {
  std::vector<std::pair<MapPoint, MapPoint>> wires;
  for (const RouteTree& tree : design.routing->trees) {
    for (const RouteStep& step : tree) {
      if (design.device->nodes[step.node].length == 0) continue;
      const auto [from, to] = map.endsOf(step.node);
      for (const auto& [a, b] : wires) ASSERT_FALSE(liesIn(from, a, b) || liesIn(a, from, to));
      wires.emplace_back(from, to);
    }
  }
  size_t used = 0;
  for (const ChipMap::Load& load : map.loads()) {
    EXPECT_LE(load.used, load.capacity);
    used += load.used;
  }
  EXPECT_EQ(used, wirelength(*design.device, *design.routing));
}

TEST_P(ChipMaps, AConnectionFollowsTheLinesOfItsNet) {
  for (const ConnectionId id : graph.connections()) {
    const auto [driver, sink] = graph[id];
    const MapLine way = map.connection(driver, sink);
    const std::vector<MapLine> lines = map.net(driver);
    EXPECT_EQ(way.front(), map.centreOf(driver));
    EXPECT_EQ(way.back(), map.centreOf(sink));
    EXPECT_EQ(way.size() > 2, design.placement->siteOf[driver] != design.placement->siteOf[sink]);
    for (size_t i = 1; i + 2 < way.size(); ++i) {
      const auto carries = [&](const MapLine& line) {
        return (line[0] == way[i] && line[1] == way[i + 1]) ||
               (line[1] == way[i] && liesIn(way[i + 1], line[1], line.back()));
      };
      ASSERT_TRUE(std::any_of(lines.begin(), lines.end(), carries));
      // Only a wire goes further than across a switch box and a tile.
      const int dx = std::abs(way[i].x - way[i + 1].x);
      const int dy = std::abs(way[i].y - way[i + 1].y);
      ASSERT_LT(std::min(dx, dy), ChipMap::kTile);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Fabrics, ChipMaps, ::testing::Values("k4_n4", "k6_n10_blocks"));

}  // namespace
}  // namespace fabc::test
