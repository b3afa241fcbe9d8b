#include "passes/place/place.h"

#include <map>
#include <set>

#include "passes/pack/pack.h"
#include "passes/place/anneal/anneal_state.h"
#include "passes/place/legalise.h"
#include "passes/place/min_cut.h"
#include "tests/unit/physical/workbench.h"

namespace fabc::test {
namespace {

/// A square of flip-flops `mX_Y`, each of which reads the one to its left and the one below it.
std::string meshBlif(int side) {
  std::string text = concat(".inputs clk in\n.outputs m", side - 1, '_', side - 1, '\n');
  for (int x = 0; x < side; ++x) {
    for (int y = 0; y < side; ++y) {
      Words inputs;
      if (x > 0) inputs.push_back(concat('m', x - 1, '_', y));
      if (y > 0) inputs.push_back(concat('m', x, '_', y - 1));
      if (inputs.empty()) inputs.emplace_back("in");
      text += concat(".names ", join(inputs, " "), " d", x, '_', y, '\n',
                     std::string(inputs.size(), '0'), " 1\n.latch d", x, '_', y, " m", x, '_', y,
                     " re clk 0\n");
    }
  }
  return text + ".end\n";
}

/// The sum over the nets of half the perimeter of their bounding boxes.
int halfPerimeters(const Design& design) {
  const BlockGraph& graph = design.packing->graph;
  int total = 0;
  for (const BlockId net : graph.blocks()) {
    Point low = tileOfBlock(design, net);
    Point high = low;
    for (const ConnectionId connection : graph.fanout(net)) {
      const Point tile = tileOfBlock(design, graph[connection].sink);
      low = {std::min(low.x, tile.x), std::min(low.y, tile.y)};
      high = {std::max(high.x, tile.x), std::max(high.y, tile.y)};
    }
    total += distance(low, high);
  }
  return total;
}

/// A packed design as the placer sees it.
struct Placing {
  explicit Placing(Design packed, double timing = 1)
      : design(std::move(packed)),
        delays(design.fabric->sample(), *design.floorplan),
        problem{*design.netlist, design.packing->graph, *design.floorplan, delays, timing} {}

  /// The result has passed the checkers.
  Design from(const FlatPlacement& start, const Context& context, double effort = 1) const {
    Design placed = design;
    placed.placement = place::place(problem, start, *placed.packing, effort, context);
    const auto check = [&] {
      checkPacking(*placed.packing, problem.floorplan);
      checkPlacement(*placed.packing, *placed.placement, problem.floorplan);
      checkConstraints(problem.netlist, problem.graph, *placed.placement, problem.floorplan);
    };
    EXPECT_EQ(faultOf(check), "");
    return placed;
  }
  Design analytically(const Context& context) const {
    return from(place::placeFlat(problem, context), context);
  }
  float criticalPathOf(const Design& placed) const {
    IdVector<BlockId, Point> tiles;
    for (const BlockId block : problem.graph.blocks()) tiles.add(tileOfBlock(placed, block));
    Timer timer(problem.netlist, problem.graph, problem.floorplan);
    timer.analyze(delays.estimate(problem.graph, tiles));
    return timer.criticalPath();
  }

  Design design;
  DelayTable delays;
  place::PlacementProblem problem;
};

class Place : public Workbench {
 protected:
  Design packedTangle(const std::string& fabric, int luts) {
    Design design = tangle(fabric, luts);
    pack::pack(design, {}, context);
    return design;
  }
  FlatPlacement anywhere(const Placing& placing) {
    return scatter(placing.problem.graph, placing.problem.floorplan);
  }
};

TEST_F(Place, AnnealingShortensARandomStartAndKeepsClustersLegal) {
  for (const char* fabric : {"k4_n4", "k6_n10", "Starved", "Single", "Walled"}) {
    SCOPED_TRACE(fabric);
    const Placing placing(packedTangle(fabric, 160));
    const FlatPlacement start = anywhere(placing);
    EXPECT_LT(halfPerimeters(placing.from(start, context)),
              0.76 * halfPerimeters(placing.from(start, context, 0)));
  }
}

TEST_F(Place, ComesNearTheOptimumOfAMesh) {
  // On tiles of their own, a net of two blocks spans at least 1, and one of three at least 2. The
  // mesh as it is drawn achieves that.
  constexpr int kSide = 10;
  constexpr int kOptimum = 2 * kSide * (kSide - 1) + 2;
  Design mesh = load(meshBlif(kSide), "Single", "");
  pack::pack(mesh, {}, context);
  const Placing placing(mesh, 0);
  ASSERT_EQ(placing.design.packing->clusters.size(), kSide * kSide);
  double analytic = 0;
  double minCut = 0;
  constexpr int kSeeds = 4;
  for (context.seed = 1; context.seed <= kSeeds; ++context.seed) {
    analytic += halfPerimeters(placing.analytically(context));
    minCut += halfPerimeters(placing.from(
        place::placeByMinCut(placing.problem, *placing.design.packing, context), context));
  }
  EXPECT_LT(analytic / kSeeds, 1.2 * kOptimum);
  EXPECT_LT(minCut / kSeeds, 1.25 * kOptimum);
}

TEST_F(Place, ObeysRegionsPinsAndObstaclesFromAnyStart) {
  const Placing placing(load(meshBlif(8), "Walled", "map, pack", R"(
    keep_in "m0_*" = rect((3, 6), (6, 7)); keep_out ["m1_*", "m2_*"] = rect((1, 1), (7, 9));
    pin "in" = (10, 2, 1); pin clk = (10, 2); pin m7_7 = (0, 1);)"));
  const BlockGraph& graph = placing.problem.graph;
  for (const FlatPlacement& start :
       {place::placeFlat(placing.problem, context), anywhere(placing), anywhere(placing),
        place::placeByMinCut(placing.problem, *placing.design.packing, context)}) {
    const Design placed = placing.from(start, context);
    for (const BlockId block : graph.blocks()) {
      const std::string name = blockName(*placed.netlist, graph[block]);
      const Point tile = tileOfBlock(placed, block);
      SCOPED_TRACE(concat(name, " at ", tile.x, ", ", tile.y));
      if (!graph[block].isElement()) {
        EXPECT_EQ(tile, name == "m7_7" ? Point::at(0, 1) : Point::at(10, 2));
      } else if (name.starts_with("m0_")) {
        EXPECT_TRUE((tile.x == 3 || tile.x == 6) && (tile.y == 6 || tile.y == 7));
      } else if (name.starts_with("m1_") || name.starts_with("m2_")) {
        EXPECT_TRUE(tile.x > 7);
      }
    }
  }
}

TEST_F(Place, TheTimingWeightShortensTheCriticalPath) {
  const Design packed = load(multiplierBlif(8), "Single", "map, pack");
  const auto totalPath = [&](double timing) {
    const Placing placing(packed, timing);
    double total = 0;
    for (context.seed = 1; context.seed <= 3; ++context.seed)
      total += placing.criticalPathOf(placing.analytically(context));
    return total;
  };
  EXPECT_LT(totalPath(1), 0.97 * totalPath(0));
}

TEST_F(Place, DependsOnTheSeedAndNotOnTheThreads) {
  const Placing placing(packedTangle("k4_n4", 400));
  ThreadPool four(4);
  const auto sites = placing.analytically(context).placement->siteOf;
  EXPECT_EQ(placing.analytically({four}).placement->siteOf, sites);
  EXPECT_NE(placing.analytically({pool, 2}).placement->siteOf, sites);
}

/// The nets that the elements on a tile read from elsewhere.
int inputsInto(Point tile, const BlockGraph& graph, const IdVector<place::UnitId, Point>& tiles) {
  const auto isHere = [&](BlockId block) { return tiles[place::UnitId(block.index())] == tile; };
  std::set<BlockId> nets;
  for (const ConnectionId connection : graph.connections()) {
    const auto [driver, sink] = graph[connection];
    if (isHere(sink) && !isHere(driver)) nets.insert(driver);
  }
  return static_cast<int>(nets.size());
}

TEST_F(Place, TheAnnealerPricesAMoveAsARecountDoes) {
  const Placing placing(load(multiplierBlif(5), "k4_n4(size = (8, 8))", "map, pack, place"), 0);
  const BlockGraph& graph = placing.problem.graph;
  IdVector<BlockId, place::UnitId> units;
  IdVector<place::UnitId, Point> tiles;
  for (const BlockId block : graph.blocks())
    units.add(tiles.add(tileOfBlock(placing.design, block)));
  const place::Fences fences(placing.problem.netlist, graph, placing.problem.floorplan);
  place::AnnealModel model(placing.problem, fences, units, true);
  model.setLinks(place::TimingWeights(placing.problem));
  place::AnnealState state(model);
  state.load(tiles);
  for (int moves = 0; moves < 200;) {
    const place::UnitId unit(random.below(graph.elements().size()));
    const Point from = tiles[unit];
    const Point to{static_cast<int16_t>(random.between(1, 8)),
                   static_cast<int16_t>(random.between(1, 8))};
    if (to == from || std::ssize(state.unitsAt(to)) == model.logicCapacity) continue;
    const float before = state.wirelength();
    place::AnnealState::Move move;
    state.price(unit, to, move);
    state.toggle(move);
    tiles[unit] = to;
    place::AnnealState recount(model);
    recount.load(tiles);
    ASSERT_NEAR(before + move.cost, recount.wirelength(), 0.01);
    if (++moves % 2 == 0) {
      state.toggle(move);
      tiles[unit] = from;
      ASSERT_EQ(state.wirelength(), before);
    }
    for (const Point tile : {from, to})
      ASSERT_EQ(state.inputsAt(tile), inputsInto(tile, graph, tiles));
  }
}

/// Sixteen clusters of one element each, named as in `meshBlif`.
class Legalise : public Workbench {
 protected:
  /// Returns each cluster's tile by its name, and expects that none is taken twice.
  std::map<std::string, Point> legalise(int side, const std::string& rules,
                                        const std::vector<Position>& wishes) {
    const Design design =
        load(meshBlif(4), concat("Single(size = (", side, ", ", side, "))"), "", rules);
    const Floorplan plan = design.fabric->floorplan({side, side});
    Packing packing{BlockGraph(*design.netlist)};
    for (const BlockId element : packing.graph.elements()) {
      packing.clusters.push(element);
      packing.clusters.endList();
    }
    tiles = place::legaliseClusters(plan, wishes, packing, {*design.netlist, packing.graph, plan});
    std::set<size_t> taken;
    std::map<std::string, Point> byName;
    for (const BlockId element : packing.graph.elements()) {
      const Point tile = tiles.at(element.index());
      EXPECT_TRUE(plan.holds(tile, kClusterSites) && taken.insert(plan.tileIndex(tile)).second);
      byName[blockName(*design.netlist, packing.graph[element])] = tile;
    }
    return byName;
  }

  static constexpr size_t kClusters = 16;
  std::vector<Point> tiles;
};

TEST_F(Legalise, GrantsWishesThatDoNotClash) {
  std::vector<Point> wanted;
  for (int i = 0; i < 49; ++i) wanted.push_back(Point::at(1 + i % 7, 1 + i / 7));
  for (const char* rules : {"", R"(keep_in "m*" = rect((1, 1), (7, 7));)"}) {
    random.shuffle(wanted);
    std::vector<Position> wishes;
    for (const Point tile : std::span(wanted).first(kClusters))
      wishes.push_back({static_cast<float>(tile.x) + 0.3F, static_cast<float>(tile.y) - 0.3F});
    legalise(7, rules, wishes);
    EXPECT_EQ(tiles, std::vector(wanted.begin(), wanted.begin() + kClusters)) << rules;
  }
}

TEST_F(Legalise, SpreadsACrowdRoundItsWish) {
  legalise(16, "", std::vector<Position>(kClusters, {2, 2}));
  for (const Point tile : tiles) EXPECT_LE(distance(tile, Point::at(2, 2)), 5);
}

TEST_F(Legalise, FindsTheOnlyWayToFitNestedRegions) {
  // Row `i` of the mesh may take the lowest `4 - i` rows of tiles, and all want the lowest.
  std::string rules;
  for (int i = 0; i < 4; ++i)
    rules += concat("keep_in \"m", i, "_*\" = rect((1, 1), (4, ", 4 - i, "));");
  for (const auto& [name, tile] : legalise(6, rules, std::vector<Position>(kClusters, {1, 1})))
    EXPECT_EQ(tile.y, 4 - (name[1] - '0')) << name;
}

TEST_F(Legalise, RefusesRegionsThatAreTooSmallOnlyTogether) {
  const std::string rules =
      R"(keep_in "m0_*" = rect((1, 1), (4, 1)); keep_in "m1_*" = rect((3, 1), (7, 1));)";
  EXPECT_THAT(faultOf([&] {
                legalise(7, rules, std::vector<Position>(kClusters, {1, 1}));
              }),
              HasSubstr("does-not-fit"));
}

TEST_F(Legalise, PadsThatAllWantOneTileFillTheRing) {
  const Floorplan plan = load(meshBlif(2), "k4_n4", "").fabric->floorplan({5, 3});
  std::map<size_t, size_t> pads;
  for (const Point tile :
       place::PadRing(plan).assign(std::vector<Position>(plan.count(kPadSites), {0, 2})))
    ++pads[plan.tileIndex(tile)];
  for (const Site& site : plan.sites) {
    EXPECT_EQ(pads[plan.tileIndex(site.tile)],
              site.type == kPadSites ? plan.sitesAt(site.tile).size() : 0);
  }
}

}  // namespace
}  // namespace fabc::test
