#include "compiler/fabric/generate/generate.h"
#include "compiler/timing/distances.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class LowPower : public Sandbox {
 protected:
  const std::string input = write("in.blif", multiplierBlif(8));
};

TEST_F(LowPower, BalancingSavesAndNeverSlows) {
  Random random(5);
  double rerouted = 0;
  // With each fabric goes the most that may be left of the multiplier's glitches.
  for (const auto& [fabric, glitchesLeft] :
       {std::pair{"k6_n10", 1.0}, {"k4_n4", 0.97}, {"k6_n10_lp", 0.4}, {"k6_n10_blocks", 0.25}}) {
    const bool hasElements = libraryFabric(fabric).cluster.delayElement.bits > 0;
    for (const std::string& source : {input, write("r.blif", randomBlif({.inputs = 12,
                                                             .outputs = 12,
                                                             .luts = 300,
                                                             .flipFlops = 20,
                                                             .clocks = 2,
                                                             .bothEdges = true},
                                                                        random))}) {
      SCOPED_TRACE(concat(fabric, ' ', source));
      ASSERT_EQ(build(source, {"--fabric", fabric}).status, 0);
      const double path = figure("timing.critical_path_ns");
      const double energy = figure("power.dynamic_pj_per_cycle");
      const double glitches = figure("power.glitch_pj_per_cycle");
      ASSERT_EQ(build(source, {"--fabric", fabric, "--after", "route=balance"}).status, 0);
      EXPECT_LE(figure("timing.critical_path_ns"), path);
      EXPECT_LE(figure("power.dynamic_pj_per_cycle"), energy);
      EXPECT_EQ(figure("balance.pj_before"), energy);
      EXPECT_EQ(figure("balance.delayed_pins") > 0, hasElements);
      if (source == input) {
        EXPECT_LT(figure("power.glitch_pj_per_cycle"), glitchesLeft * glitches);
      }
      rerouted += figure("balance.rerouted");
    }
  }
  EXPECT_GT(rerouted, 0);
}

TEST_F(LowPower, ActivityGuidesThePhysicalPasses) {
  const std::string design = write("d.fab", R"(import std.netlists;
  design t { netlist = RegisterFile(words = 16, bits = 12);
    toggle_rate [write_address, read_address] = 0.02; probability write = 2%; })");
  const auto totals = [&](const std::string& passes) {
    std::array<double, 3> sums{};
    for (const char* seed : {"1", "2", "3"}) {
      EXPECT_EQ(build(design, {"--seed", seed, "--passes", passes + ", timing, power"}).err, "");
      sums[0] += figure("power.routing_pj_per_cycle");
      sums[1] += figure("power.logic_pj_per_cycle");
      sums[2] += figure("timing.critical_path_ns");
    }
    return sums;
  };
  const auto [routing, logic, path] = totals("map, pack, place, route");
  EXPECT_LT(totals("map, pack(activity = 1), place(activity = 1), route")[0], 0.92 * routing);
  const auto repinned = totals("map, pack, place, route(activity = 1)");
  EXPECT_LT(repinned[1], 0.97 * logic);
  EXPECT_LT(repinned[2], 1.1 * path);
}

TEST_F(LowPower, MinimizePowerKeepsToItsSlackAndAccountsForItsSavings) {
  // It is stored, so that the bounds measure the flow and not the arithmetic of the language.
  write("in.blif", readFile(sourcePath("tests/data/mapped_alu.blif")));
  struct MostEnergy {
    const char* fabric;
    double usual;
    double unhurried;
  };
  for (const MostEnergy& most : {MostEnergy{"k6_n10", 0.85, 0.73}, {"k6_n10_blocks", 0.75, 0.62}}) {
    const char* fabric = most.fabric;
    ASSERT_EQ(build(input, {"--fabric", fabric, "--minimize", "delay", "--passes",
                            "map, pack, place, route, timing, power"})
                  .status,
              0);
    const double path = figure("timing.critical_path_ns");
    const double energy = figure("power.dynamic_pj_per_cycle");
    EXPECT_TRUE(
        abcFindsEqual(input, buildAndDecode(input, {"--fabric", fabric, "--minimize", "power"})));
    EXPECT_LE(figure("timing.critical_path_ns"), 1.05 * path);
    EXPECT_LT(figure("power.dynamic_pj_per_cycle"), most.usual * energy);
    EXPECT_EQ(figure("savings.reference_pj_per_cycle"), energy);
    double saved = 0;
    for (int i = 0; !figureText(concat("savings.passes.", i)).empty(); ++i)
      saved += figure(concat("savings.passes.", i, ".pj_per_cycle"));
    EXPECT_NEAR(saved, energy - figure("power.dynamic_pj_per_cycle"), 1e-3);

    const auto withDeadline = [&](double factor) {
      return build(
          write("d.fab",
                concat("design d { netlist = load(\"in.blif\"); minimize power; require delay <= ",
                       fixedDecimal(factor * path, 4), " ns; }")),
          {"--fabric", fabric});
    };
    EXPECT_EQ(withDeadline(1.001).err, "");
    EXPECT_EQ(withDeadline(3).err, "");
    EXPECT_LT(figure("power.dynamic_pj_per_cycle"), most.unhurried * energy);
    expectFailure(withDeadline(0.3), 3, {"[requirement-missed]"});
  }
}

TEST_F(LowPower, GivesTheSameBytesOnOneThread) {
  ASSERT_EQ(build(input, {"--fabric", "k6_n10_blocks", "--minimize", "power", "-j", "1"}).status,
            0);
  const std::string bits = readFile(path("out/design.bit"));
  const std::string power = figureText("power");
  ASSERT_EQ(build(input, {"--fabric", "k6_n10_blocks", "--minimize", "power", "-j", "4"}).status,
            0);
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
  EXPECT_EQ(figureText("power"), power);
}

TEST_F(LowPower, ASenselessDelayElementIsRefused) {
  const auto fabric = [](const std::string& fields) {
    return "import std.fabrics;\nfabric F extends k6_n10 { cluster {\ndelay_element { " + fields +
           " } // HERE\n} }";
  };
  expectRefusal("f.fab", fabric("bits = 0; step = 50 ps; base = 0 ps;"), "out-of-range");
  expectRefusal("f.fab", fabric("bits = 3; step = -50 ps; base = 0 ps;"), "out-of-range");
  expectRefusal("f.fab", fabric("bits = 3; step = 50 fF; base = 0 ps;"), "wrong-unit");
  expectRefusal("f.fab", fabric("step = 50 ps;"), "missing");
}

TEST_F(LowPower, RoutingBlocksHaveTheirParts) {
  const Device device = makeDevice(libraryFabric("k6_n10_blocks"), {6, 6}, 20);
  const auto feeds = [&](NodeId node, const std::function<bool(const Node&)>& kind) {
    return std::ranges::count_if(device.fanout[node],
                                 [&](NodeId next) { return kind(device.nodes[next]); });
  };
  const auto isPin = [](const Node& node) { return node.kind == NodeKind::InputPin; };
  const auto isInside = [](const Node& node) {
    return node.kind == NodeKind::Wire && node.length == 0;
  };
  std::array<int, 3> segments{};
  int locals = 0;
  int loopsBack = 0;
  for (const NodeId id : IdRange<NodeId>(0, device.wireCount)) {
    const Node& wire = device.nodes[id];
    std::vector<NodeId> inputs(device.fanin[id].begin(), device.fanin[id].end());
    std::sort(inputs.begin(), inputs.end());
    EXPECT_EQ(std::adjacent_find(inputs.begin(), inputs.end()), inputs.end());
    if (wire.to != Point::at(3, 3)) continue;
    if (wire.length == 0) {
      EXPECT_GE(feeds(id, isPin), 2);
      loopsBack += feeds(id, isInside) > 0 ? 1 : 0;
    } else if (feeds(id, isPin) > 0) {
      ++locals;
    } else {
      // All that a segment sees of the block is its one entry, and it goes straight on.
      ++segments.at(wire.length);
      EXPECT_EQ(feeds(id, isInside), 1);
      EXPECT_THAT(device.fanout[id].size(), ::testing::AnyOf(2, 3));
    }
  }
  EXPECT_EQ(segments[1] + 2 * segments[2], 2 * 20);
  EXPECT_EQ(segments[1], 16);
  EXPECT_EQ(locals, 4 * 6);
  EXPECT_GT(loopsBack, 0);
}

TEST_F(LowPower, RoutingBlocksRouteRoundObstaclesAndFreeze) {
  const std::string fabric = write("f.fab", R"(import std.fabrics;
fabric F extends k4_n4(size = (9, 9)) {
  obstacle wall = polygon((2, 2), (7, 2), (7, 3), (3, 3), (3, 7), (2, 7));
  routing blocks { channel_width = min; segment a { length = 1; share = 50%; } segment b { length = 2; share = 50%; } }
})");
  EXPECT_TRUE(abcFindsEqual(input, buildAndDecode(input, {"--fabric", fabric})));
  EXPECT_GT(figure("device.area_um2"), 0);
  const std::string bits = readFile(path("out/design.bit"));
  ASSERT_EQ(build(input, {"--fabric", write("frozen.fab", readFile(path("out/fabric.fab")))}).err,
            "");
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
}

TEST_F(LowPower, AWireThatNothingDrivesDoesNotSetThePace) {
  const FabricSpec fabric = libraryFabric("k6_n10(derived = true)");
  const Device device = makeDevice(fabric, {9, 9}, 50);
  EXPECT_GT(surveyDevice(device, 9).delayPerTile, 20);
}

}  // namespace
}  // namespace fabc::test
