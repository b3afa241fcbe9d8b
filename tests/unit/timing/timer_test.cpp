#include "compiler/timing/timer.h"

#include "compiler/fabric/generate/generate.h"
#include "passes/map/map.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using namespace fabc::map;

/// On k6_n10, with the same delay on every connection.
struct Timed {
  explicit Timed(const std::string& blif)
      : netlist(keepStructure(parseBlif(blif), 6)),
        graph(netlist),
        plan(makeFloorplan(libraryFabric("k6_n10"), {1, 1})),
        delays(graph.connections().size(), kWire),
        timer(netlist, graph, plan) {
    timer.analyze(delays);
  }

  static constexpr float kWire = 1000;
  Netlist netlist;
  BlockGraph graph;
  Floorplan plan;
  ConnectionDelays delays;
  Timer timer;
};

constexpr float kRegisterToRegister = 124 + 45 + Timed::kWire + 82 + 66;

TEST(Timer, GivesTheLatestInputTheFastestPin) {
  Timed timed(".inputs a b c\n.outputs y\n.names a b t\n11 1\n.names c t y\n11 1\n.end");
  EXPECT_FLOAT_EQ(timed.timer.criticalPath(),
                  42.43F + 3 * Timed::kWire + (173 + 25) + (82 + 25) + 13.94F);
  std::vector<std::string> names;
  for (const auto& stage : timed.timer.traceCriticalPath(timed.delays).stages) {
    names.push_back(blockName(timed.netlist, timed.graph[stage.block]));
  }
  EXPECT_THAT(names, ::testing::ElementsAre("b", "t", "y", "y"));
}

TEST(Timer, GivesAPathFromEdgeToEdgeHalfAPeriod) {
  Timed same(".inputs c a\n.outputs q\n.latch a r fe c 0\n.latch r q fe c 0\n.end");
  Timed opposite(".inputs c a\n.outputs q\n.latch a r re c 0\n.latch r q fe c 0\n.end");
  EXPECT_FLOAT_EQ(same.timer.criticalPath(), kRegisterToRegister);
  EXPECT_FLOAT_EQ(opposite.timer.criticalPath(), 2 * kRegisterToRegister);
}

TEST(Timer, TimesBetweenRelatedClocksOnly) {
  const std::string crossing =
      ".outputs q\n.latch a r re c 0\n.names r a t\n11 1\n.names t a u\n01 1\n.latch u q re d 0\n";
  Timed unrelated(".inputs c d a\n" + crossing + ".end");
  Timed derived(".inputs c a\n" + crossing + ".names d n\n0 1\n.latch n d re c 0\n.end");
  EXPECT_EQ(unrelated.timer.domains().familyCount(), 2);
  EXPECT_EQ(derived.timer.domains().familyCount(), 1);
  // The divided clock is late by its flip-flop.
  EXPECT_FLOAT_EQ(derived.timer.criticalPath(),
                  kRegisterToRegister + Timed::kWire + 82 + 25 - (124 + 45));
  EXPECT_FLOAT_EQ(unrelated.timer.criticalPath(),
                  42.43F + 2 * Timed::kWire + (173 + 25) + (82 + 66));
}

/// The longest path into `block`'s inputs, by trying every path.
float longestInto(const Timed& timed, BlockId block) {
  float longest = -1e30F;
  for (const ConnectionId input : timed.graph.inputs(block)) {
    const BlockId driver = timed.graph[input].driver;
    float start = timed.graph[driver].isRegistered() ? 124 + 45 : 42.43F;
    if (timed.graph[driver].isElement() && !timed.graph[driver].isRegistered())
      start = longestInto(timed, driver) + 25;
    const double pin = timed.graph[block].isElement()
                           ? timed.plan.cluster.lutDelays[timed.timer.lutPins()[input]]
                           : 0;
    longest = std::max(longest, start + timed.delays[input] + static_cast<float>(pin));
  }
  return longest;
}

TEST(Timer, AgreesWithTryingEveryPath) {
  Random random(5);
  for (int round = 0; round < 40; ++round) {
    Timed timed(randomBlif({.luts = 14, .flipFlops = 3}, random));
    for (float& delay : timed.delays) delay = static_cast<float>(random.below(900));
    timed.timer.analyze(timed.delays);
    float longest = 0;
    for (const BlockId block : timed.graph.blocks()) {
      if (timed.graph[block].isRegistered())
        longest = std::max(longest, longestInto(timed, block) + 66);
      if (timed.graph[block].kind == BlockKind::OutputPad)
        longest = std::max(longest, longestInto(timed, block) + 13.94F);
    }
    ASSERT_NEAR(timed.timer.criticalPath(), longest, 0.01);
  }
}

}  // namespace
}  // namespace fabc::test
