#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using GuardFlow = Sandbox;

constexpr const char* kRest = ", pack, place, route, verify";

TEST_F(GuardFlow, GivesBitstreamsThatAbcFindsEqual) {
  const std::array flows{"map, guard", "map, guard(keep_depth = false)",
                         "map(activity = true), guard, map, guard"};
  Random random(8);
  double changes = 0;
  for (int round = 0; round < 9; ++round) {
    SCOPED_TRACE(round);
    const RandomShape shape{.inputs = 14,
                            .outputs = 12,
                            .luts = 160,
                            .flipFlops = round % 2 * 12,
                            .widest = random.between(3, 6),
                            .clocks = random.between(1, 2)};
    const std::string source = write("in.blif", randomBlif(shape, random));
    const std::string decoded =
        buildAndDecode(source, {"--fabric", round < 4 ? "k4_n4" : "k6_n10", "--passes",
                                concat(flows[round % flows.size()], kRest)});
    ASSERT_TRUE(abcFindsEqual(source, decoded));
    ASSERT_EQ(figureText("verify.equivalent"), "true");
    changes += figure("guard.guards") + figure("guard.rewirings");
  }
  EXPECT_GT(changes, 0);
}

TEST_F(GuardFlow, QuietsTheExampleAtItsDepthWhateverTheThreads) {
  constexpr const char* kSmall = "bits=6";  // ABC is slow on multipliers
  const std::string example = sourcePath("examples/guarded.fab");
  ASSERT_EQ(build(example, {"-D", kSmall, "--passes", "map", "--emit", "blif"}).status, 0);
  const std::string plain = write("plain.blif", readFile(path("out/design.blif")));
  const double depth = figure("netlist.depth");

  const std::string passes = concat("map, guard", kRest);
  EXPECT_TRUE(
      abcFindsEqual(plain, buildAndDecode(example, {"-D", kSmall, "--passes", passes, "-j", "1"})));
  EXPECT_LE(figure("netlist.depth"), depth);
  EXPECT_GE(figure("guard.units"), 1);
  EXPECT_LT(figure("guard.toggles_after"), 0.7 * figure("guard.toggles_before"));
  EXPECT_GT(figure("guard.load_saved"), 0.175);

  const std::string bits = readFile(path("out/design.bit"));
  ASSERT_EQ(build(example, {"-D", kSmall, "--passes", passes, "-j", "3"}).status, 0);
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
}

TEST_F(GuardFlow, AGuardedMultiplierIsProvedWithLittleSearch) {
  const Result result = build(
      sourcePath("examples/guarded.fab"),
      {"-D", "bits=14", "--passes", "map, guard(keep_depth = false), verify(conflicts = 5000)"});
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_GT(figure("netlist.luts"), 300);
  EXPECT_GE(figure("guard.units"), 1);
}

TEST_F(GuardFlow, AFlipFlopThatLosesItsLastReaderKeepsItsPlace) {
  // `x` and `z` are never 1 together, so `q` cannot matter.
  const std::string source = write(
      "in.blif",
      ".model m\n.inputs k a b c d e\n.outputs x y z\n.latch e q re k 0\n.names a b c d x\n1111 1\n"
      ".names a b c e z\n0111 1\n.names x z q d y\n111- 1\n---1 1\n.names x e w\n11 1\n"
      ".names k w g\n11 1\n.outputs r\n.latch a r re g 0\n.end\n");
  const Result result = build(
      source, {"--fabric", "k4_n4", "--emit", "blif", "--passes", concat("map, guard", kRest)});
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_GT(figure("guard.load_saved"), 0);
  EXPECT_EQ(figure("netlist.ffs"), 2);
  EXPECT_TRUE(abcFindsEqual(source, path("out/design.blif")));
}

TEST_F(GuardFlow, SaysSoWhenNothingWouldSavePower) {
  const std::string wire = sourcePath("tests/data/netlists/feedthrough.blif");
  EXPECT_THAT(build(wire, {"--passes", "map, guard"}).out, HasSubstr("nothing would save power"));
  EXPECT_EQ(figure("guard.load_saved"), 0);
}

}  // namespace
}  // namespace fabc::test
