#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Flow : public Sandbox {
 protected:
  std::string multiplier(int bits) { return write("multiplier.blif", multiplierBlif(bits)); }
};

std::string randomFabric(Random& random) {
  const int lutSize = random.between(2, 8);
  const int luts = random.between(1, 8);
  const int inputs = random.between(lutSize, lutSize * luts);
  const int share = random.between(0, 100);
  std::string text = concat("fabric F {\ncluster { luts = ", luts, "; lut_size = ", lutSize,
                            "; inputs = ", inputs, "; }\n");
  text += concat("io { pads = ", random.between(1, 4), "; }\nrouting island {\n");
  text += concat("channel_width = ", random.below(3) == 0 ? "min" : "auto", ";\n");
  text += concat("switch_box = ", std::array{"wilton", "universal", "disjoint"}[random.below(3)],
                 ";\n");
  for (const char* fc : {"fc_in", "fc_out"})
    text += concat(fc, " = ", random.between(30, 100), "%;\n");
  text += concat("segment a { length = ", random.between(1, 2), "; share = ", share, "%; }\n");
  return text + concat("segment b { length = ", random.between(2, 6), "; share = ", 100 - share,
                       "%; }\n}\n}\n");
}

class RandomFlow : public Flow, public ::testing::WithParamInterface<int> {};

TEST_P(RandomFlow, GivesABitstreamThatAbcFindsEqual) {
  Random random(GetParam());
  for (int round = 0; round < 10; ++round) {
    const RandomShape shape{.inputs = random.between(1, 20),
                            .outputs = random.between(1, 20),
                            .luts = random.between(0, 150),
                            .flipFlops = std::max(0, random.between(-10, 25)),
                            .widest = random.between(2, 8),
                            .clocks = random.between(1, 4),
                            .bothEdges = true};
    const std::string fabric = randomFabric(random);
    SCOPED_TRACE(concat("round ", round, '\n', fabric));
    const std::string source = write("in.blif", randomBlif(shape, random));
    ASSERT_TRUE(
        abcFindsEqual(source, buildAndDecode(source, {"--fabric", write("f.fab", fabric)})));
    ASSERT_EQ(figureText("verify.equivalent"), "true");
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomFlow, ::testing::Range(1, 9));

TEST_F(Flow, IcarusSeesTheSameClocksAndEdges) {
  const std::string source = write("in.blif", R"(.model m
.inputs c d a
.outputs w x y z
.names w n
0 1
.latch n w re c 1
.latch a x fe w 0
.names c a gated
11 1
.names y m
0 1
.latch m y re gated 0
.latch x z fe d 1
.end
)");
  buildAndDecode(source, {"--fabric", "k4_n4"});
  yosys(
      "read_blif in.blif; rename m gold; read_blif decoded.blif; techmap; write_verilog -noattr "
      "both.v");
  write("tb.v", R"(module tb;
  reg [2:0] in = 0;
  wire [3:0] want, got;
  integer i, bad = 0, changes = 0;
  gold g(.c(in[0]), .d(in[1]), .a(in[2]), .w(want[0]), .x(want[1]), .y(want[2]), .z(want[3]));
  m dut(.c(in[0]), .d(in[1]), .a(in[2]), .w(got[0]), .x(got[1]), .y(got[2]), .z(got[3]));
  always @(want[3]) changes = changes + 1;
  initial begin
    for (i = 0; i < 2000; i = i + 1) begin
      #1 in = in ^ (1 << ({$random} % 3));
      #1 if (i > 50 && (got !== want || ^got === 1'bx)) bad = bad + 1;
    end
    if (bad == 0 && changes > 10) $display("PASS"); else $display("FAIL %0d", bad);
  end
endmodule
)");
  ASSERT_EQ(run({"iverilog", "-g2012", "both.v", "tb.v"}).err, "");
  EXPECT_EQ(run({"vvp", "a.out"}).out, "PASS\n");
}

TEST_F(Flow, SameSeedSameBytesAtAnyThreadCount) {
  const auto outputs = [&](const char* threads, const char* seed) {
    EXPECT_EQ(build(multiplier(16), {"--fabric", "k4_n4", "-j", threads, "--seed", seed}).status,
              0);
    return readFile(path("out/design.bit")) + readFile(path("out/design.sym")) +
           figureText("timing") + figureText("route");
  };
  const std::string first = outputs("1", "7");
  for (const char* threads : {"1", "2", "2", "5"})
    EXPECT_TRUE(outputs(threads, "7") == first) << threads;
  EXPECT_FALSE(outputs("2", "8") == first);
}

TEST_F(Flow, TheNarrowestChannelRoutesAndTheNextDoesNot) {
  const auto with = [&](const std::string& tracks) {
    return build(multiplier(8), {"--fabric", "k6_n10(tracks = " + tracks + ")"});
  };
  ASSERT_EQ(with("min").status, 0);
  const auto narrowest = static_cast<int>(figure("device.channel_width"));
  const std::string bits = readFile(path("out/design.bit"));
  EXPECT_EQ(with(concat(narrowest - 2)).status, 3);
  EXPECT_EQ(with(concat(narrowest)).status, 0);
  EXPECT_TRUE(readFile(path("out/design.bit")) == bits);
}

TEST_F(Flow, CongestionIsExplainedWithAWidthThatRoutes) {
  const Result result = build(multiplier(8), {"--fabric", "k4_n4(tracks = 4)"});
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("[unroutable]"));
  EXPECT_THAT(result.err, HasSubstr("most congested tiles are ("));
  EXPECT_THAT(result.err, ::testing::ContainsRegex("multiplier.blif:[0-9]+:[0-9]+: note: net `"));
  const std::string suggestion = "it routes with `";
  const size_t at = result.err.find(suggestion) + suggestion.size();
  EXPECT_EQ(
      build(multiplier(8),
            {"--fabric", "k4_n4(" + result.err.substr(at, result.err.find('`', at) - at) + ")"})
          .status,
      0);
}

TEST_F(Flow, TooFewRoundsAreNotBlamedOnTheFabric) {
  const Result result =
      build(multiplier(5), {"--passes", "map, pack, place, route(iterations = 1)"});
  expectFailure(result, 3, {"limit of 1 round;"});
  EXPECT_THAT(result.err, Not(HasSubstr("fc_in")));
}

TEST_F(Flow, WhatDoesNotFitIsCounted) {
  Result result = build(multiplier(8), {"--fabric", "k4_n4(size = (2, 2))"});
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err,
              ::testing::ContainsRegex(
                  "needs [0-9]+ clusters .* 33 pads, and the fabric has 4 clusters .* 24 pads"));
  std::string clocks = ".model m\n.inputs a\n";
  for (int i = 0; i < 9; ++i)
    clocks += concat(".inputs c", i, "\n.outputs q", i, "\n.latch a q", i, " re c", i, " 0\n");
  result = build(write("clocks.blif", clocks + ".end\n"));
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("[does-not-fit]"));
  EXPECT_THAT(result.err, HasSubstr("needs 9 clocks, and the fabric has 8 global networks"));
}

TEST_F(Flow, TheSizeIsTheSmallestSquareThatFits) {
  ASSERT_EQ(build(multiplier(12)).status, 0);
  const auto side = static_cast<int>(figure("device.width")) - 2;
  EXPECT_EQ(figure("device.height"), side + 2);
  EXPECT_EQ(
      build(multiplier(12), {"--fabric", concat("k6_n10(size = (", side - 1, ", ", side - 1, "))")})
          .status,
      3);
  ASSERT_EQ(build(multiplier(12), {"--fabric", "k6_n10(size = (3, 20))"}).status, 0);
  EXPECT_EQ(figure("device.height"), 22);
}

TEST_F(Flow, AMappedNetlistKeepsItsStructureUnlessToldOtherwise) {
  const std::string source = write("in.blif",
                                   ".inputs a b c d\n.outputs y\n.names a b t\n11 1\n.names t u\n1 "
                                   "1\n.names u a c d y\n1111 1\n.end\n");
  const auto luts = [&](const char* fabric, const char* map) {
    EXPECT_EQ(build(source, {"--fabric", fabric, "--passes", concat(map, ", verify")}).status, 0);
    return figure("netlist.luts");
  };
  EXPECT_EQ(luts("k4_n4", "map"), 2);
  EXPECT_EQ(luts("k4_n4", "map(mode = fresh)"), 1);
  EXPECT_EQ(luts("k6_n10", "map"), 1);
  EXPECT_EQ(luts("k6_n10", "map(mode = keep)"), 2);
  EXPECT_EQ(
      build(sourcePath("tests/data/netlists/wide12.blif"), {"--passes", "map(mode = keep), verify"})
          .status,
      3);
}

TEST_F(Flow, DesignsWithNextToNothingInThemBuild) {
  for (const char* text : {".model m\n.end\n", ".inputs a\n.end\n", ".inputs a\n.outputs a\n.end\n",
                           ".outputs y\n.names y\n1\n.end\n", ".outputs q\n.latch q q 1\n.end\n",
                           ".outputs q\n.names k\n.latch k q re k 1\n.end\n"}) {
    buildAndDecode(write("in.blif", text));
    EXPECT_EQ(figureText("verify.equivalent"), "true") << text;
  }
}

TEST_F(Flow, ADeepChainWithNetsThatReachEveryClusterRoutes) {
  constexpr int kLength = 4000;
  std::string text = concat(".inputs a b c x0\n.outputs x", kLength, '\n');
  for (int i = 0; i < kLength; ++i)
    text += concat(".names x", i, " a b c x", i + 1, "\n11-- 1\n0-11 1\n");
  ASSERT_EQ(build(write("in.blif", text + ".end\n"), {"--fabric", "k4_n4"}).err, "");
  EXPECT_EQ(figure("netlist.depth"), kLength);
}

TEST_F(Flow, TheCriticalPathAddsUp) {
  ASSERT_EQ(build(multiplier(6)).status, 0);
  double total = 0;
  for (int i = 0; !figureText(concat("timing.path.", i)).empty(); ++i) {
    total += figure(concat("timing.path.", i, ".wire_ns")) +
             figure(concat("timing.path.", i, ".cell_ns"));
  }
  EXPECT_NEAR(total, figure("timing.critical_path_ns"), 1e-4);
}

TEST_F(Flow, TimingDrivesPlacementAndRouting) {
  ASSERT_EQ(
      build(multiplier(16),
            {"--passes", "map, pack(timing = 0), place(timing = 0), route(timing = 0), timing"})
          .status,
      0);
  const double untimed = figure("timing.critical_path_ns");
  ASSERT_EQ(build(multiplier(16)).status, 0);
  EXPECT_LT(figure("timing.critical_path_ns"), 0.95 * untimed);
}

}  // namespace
}  // namespace fabc::test
