#include "passes/map/map.h"

#include "compiler/proof/equivalence.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using namespace fabc::map;

using Mapping = Sandbox;

TEST_F(Mapping, FindsTheHandMadeCoverOfARegisterFile) {
  constexpr int kWords = 16;
  constexpr int kBits = 20;
  const std::string source = write(
      "file.fab", concat("import std.netlists; design d { netlist = RegisterFile(words = ", kWords,
                         ", bits = ", kBits, "); }"));
  ASSERT_EQ(build(source, {"--passes", "map, verify"}).status, 0);
  // A decoder for each word, a LUT for each flip-flop, and five 4:1 multiplexers for each bit read.
  EXPECT_LE(figure("netlist.luts"), kWords + kWords * kBits + 5 * kBits);
  EXPECT_EQ(figure("netlist.depth"), 2);
}

constexpr RandomShape kGates{.inputs = 16, .outputs = 12, .luts = 200, .flipFlops = 6, .widest = 3};

TEST_F(Mapping, ForActivityHidesTheBusierOfTwoNets) {
  // Two LUTs of four inputs can cover this with either majority inside `y`.
  Netlist source = parseBlif(
      ".model m\n.inputs p0 p1 p2 q0 q1 q2\n.outputs y\n.names p0 p1 p2 p\n11- 1\n1-1 1\n-11 1\n"
      ".names q0 q1 q2 q\n11- 1\n1-1 1\n-11 1\n.names p q y\n11 1\n.end\n");
  for (const std::string quiet : {"p", "q"}) {
    Stimulus stimulus;
    for (const int bit : {0, 1, 2}) stimulus.given[concat(quiet, bit)] = {0.5F, 0.02F};
    source.constraints.stimulus = std::make_shared<const Stimulus>(stimulus);
    std::vector<std::string> luts;
    for (const Cell& cell : mapForActivity(source, 4, 1).cells) {
      if (cell.isLut()) luts.push_back(cell.name);
    }
    EXPECT_THAT(luts, ::testing::ElementsAre(quiet, "y"));
  }
}

TEST_F(Mapping, ForActivityKeepsTheFunctionAndTheDepth) {
  Random random(6);
  for (int round = 0; round < 20; ++round) {
    const Netlist source = parseBlif(randomBlif(kGates, random));
    const int lutSize = random.between(3, 6);
    const Netlist quiet = mapForActivity(source, lutSize, round);
    ASSERT_EQ(proveEquivalent(source, quiet).verdict, Verdict::Equivalent);
    ASSERT_LE(quiet.widestLut(), lutSize);
    ASSERT_LE(quiet.depth(), mapAfresh(source, lutSize).depth());
  }
}

TEST_F(Mapping, ForActivityGivesWayToAPlainCoverThatGlitchesLess) {
  Random random(6);
  int improved = 0;
  for (int round = 0; round < 20; ++round) {
    const std::string source = write("in.blif", randomBlif(kGates, random));
    const auto loadAfter = [&](const std::string& passes) {
      return estimateSwitching(*compile(source, "k6_n10", passes).netlist, 77).load;
    };
    const double ratio = loadAfter("map(activity = true)") / loadAfter("map");
    EXPECT_LT(ratio, 1.005) << round;  // other vectors chose the cover
    improved += ratio < 1 ? 1 : 0;
  }
  EXPECT_GE(improved, 10);
}

TEST(Switching, CountsTheGlitchesOfUnequalPaths) {
  // `y` is always 0, but pulses whenever `a` changes unless both of its paths are equally long.
  const auto switchingWith = [](const std::string& other) {
    return estimateSwitching(parseBlif(concat(".model m\n.inputs a\n.outputs y\n.names a p\n0 1\n",
                                              other, ".names p q y\n10 1\n01 1\n.end\n")),
                             1);
  };
  const Switching even = switchingWith(".names a q\n0 1\n");
  const Switching uneven = switchingWith(".names a r\n1 1\n.names r q\n0 1\n");
  EXPECT_NEAR(even.lutToggles, 1, 0.05);
  EXPECT_NEAR(uneven.lutToggles, 1.5, 0.05);
  EXPECT_NEAR(even.load, netCost(0.5, 2) + 2 * netCost(0.5, 1) + netCost(0, 1), 0.1);
  EXPECT_NEAR(uneven.load, netCost(0.5, 2) + 3 * netCost(0.5, 1) + netCost(1, 1), 0.1);
}

}  // namespace
}  // namespace fabc::test
