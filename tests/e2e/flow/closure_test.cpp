#include "tests/support/designs.h"

#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Closure : public Sandbox {
 protected:
  Closure() { write("in.blif", multiplierBlif(7)); }

  Result buildWith(const std::string& rules, Words options = {}) const {
    return build(
        write("in.fab", concat("import std.fabrics; design d { netlist = load(\"in.blif\"); "
                               "fabric = k4_n4; ",
                               rules, " }")),
        std::move(options));
  }
  double pathOf(const std::string& rules, Words options = {}) const {
    const Result result = buildWith(rules, std::move(options));
    EXPECT_EQ(result.status, 0) << result.err;
    return figure("timing.critical_path_ns");
  }
  static std::string within(double nanoseconds) {
    return concat("require delay <= ", fixedDecimal(nanoseconds + 1e-5, 5), " ns;");
  }
};

TEST_F(Closure, WhatThePlainFlowReachesIsMetByThePlainFlow) {
  for (const char* seed : {"1", "2", "3"}) {
    const double plain = pathOf("", {"--seed", seed});
    const std::string bits = readFile(path("out/design.bit"));
    EXPECT_EQ(pathOf(within(plain), {"--seed", seed}), plain);
    EXPECT_EQ(readFile(path("out/design.bit")), bits);
    EXPECT_EQ(figureText("closure.flows"), "");
  }
}

TEST_F(Closure, ATighterDeadlineMakesItTryHarderAndTheWinnerCanBeRunAgain) {
  const double plain = pathOf("");
  EXPECT_LE(pathOf(within(0.95 * plain)), 0.951 * plain);
  EXPECT_GT(figure("closure.flows"), 1);
  const std::string bits = readFile(path("out/design.bit"));
  const std::string pipeline = figureText("pipeline");
  EXPECT_THAT(pipeline, HasSubstr("tighten"));
  pathOf("", {"--passes", pipeline.substr(1, pipeline.size() - 2)});
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
}

TEST_F(Closure, AGoalNeverLosesToThePlainFlowOnItsOwnMetric) {
  for (const auto& [goal, key] : {std::pair("delay", "timing.critical_path_ns"),
                                  {"wirelength", "route.wirelength"},
                                  {"area", "device.area_um2"},
                                  {"power", "power.dynamic_pj_per_cycle"}}) {
    pathOf("");
    const double plain = figure(key);
    pathOf("", {"--minimize", goal});
    EXPECT_LE(figure(key), plain) << goal;
  }
}

TEST_F(Closure, TighteningKeepsTheFunctionOfRandomLogic) {
  double rewrites = 0;
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    Random random(seed);
    const std::string source =
        write("random.blif",
              randomBlif({.inputs = 12, .outputs = 8, .luts = 150, .flipFlops = 10}, random));
    EXPECT_TRUE(abcFindsEqual(
        source, buildAndDecode(source, {"--fabric", seed % 2 == 0 ? "k4_n4" : "k6_n10", "--passes",
                                        "map, pack, place, tighten(rounds = 4), route, verify"})));
    rewrites += figure("tighten.copies") + figure("tighten.cones");
  }
  EXPECT_GT(rewrites, 0);
}

TEST_F(Closure, AMissShowsItsPathAndLeavesEarlierResultsAlone) {
  expectFailure(buildWith(within(0.5)), 3, {"is missed", " ns  ", "(flip-flop)", "in.blif:"});
  EXPECT_EQ(filesIn(path("out")), Words{"report.json"});
  EXPECT_EQ(figure("closure.flows"), 3);

  pathOf("");
  const std::string report = readFile(path("out/report.json"));
  const std::string bits = readFile(path("out/design.bit"));
  EXPECT_EQ(buildWith("period \"*\" = 0.5 ns;").status, 3);
  EXPECT_EQ(readFile(path("out/report.json")), report);
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
  EXPECT_THAT(readFile(path("out/missed.json")), HasSubstr("\"slack_ns\": -"));

  const Result anyway = buildWith("period \"*\" = 0.5 ns;", {"--write-anyway"});
  EXPECT_EQ(anyway.status, 3);
  EXPECT_THAT(anyway.out, HasSubstr("the bitstream is proved equal"));
  EXPECT_NE(readFile(path("out/design.bit")), bits);
  EXPECT_FALSE(exists(path("out/missed.json")));
}

}  // namespace
}  // namespace fabc::test
