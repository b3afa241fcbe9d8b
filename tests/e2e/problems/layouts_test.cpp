#include "compiler/support/random.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using ::testing::StartsWith;

constexpr const char* kStp =
    "33D32945 STP File, STP Format Version 1.0\n"
    "SECTION Comment\nName \"bay\"\nEND\n"
    "SECTION Graph\nNodes 3\nObstacles 1\nEND\n"
    "SECTION Coordinates\nDD 1 0 5\nDD 2 10 5\nDD 3 10 12\nEND\n"
    "SECTION Obstacles\nRR 2 0 8 9\nEND\nEOF\n";

class Layouts : public Sandbox {
 protected:
  /// `members` start on line 2.
  std::string source(const std::string& kind, const std::string& members) const {
    return write("in.fab", concat(kind, " L {\n", members, "\n}\ndesign d { layout = L; }\n"));
  }

  void expectLength(const std::string& members, const std::string& length) const {
    for (const char* pass : {"steiner", "cdctree"}) {
      EXPECT_EQ(build(source("plane", members), {"--passes", pass}).err, "") << members;
      EXPECT_EQ(figureText("trees.0.length"), length) << pass << members;
    }
  }

  static std::string randomPoints(int count, Random& random) {
    std::string points;
    for (int i = 0; i < count; ++i)
      points +=
          concat(i == 0 ? "[(" : ", (", random.below(1000000), ", ", random.below(1000000), ')');
    return points + ']';
  }
};

TEST_F(Layouts, TheSpecificationsBuild) {
  ASSERT_EQ(build(sourcePath("tests/specs/grid.fab")).err, "");
  EXPECT_EQ(figureText("trees.0.net"), "\"a\"");
  EXPECT_EQ(figure("trees.0.length"), 18);
  EXPECT_EQ(figure("trees.0.bends"), 2);
  EXPECT_EQ(figure("trees.0.segments.0.0"), 1);
  ASSERT_EQ(build(sourcePath("tests/specs/plane.fab")).err, "");
  EXPECT_EQ(figure("steiner.optimal_nets"), 1);
  EXPECT_EQ(figure("layout.wirelength"), figure("trees.0.length"));
}

TEST_F(Layouts, TheExamplesAndTheManualsBuild) {
  for (const std::string& name : filesIn(sourcePath("examples/layouts"))) {
    EXPECT_EQ(build(sourcePath("examples/layouts/" + name), {"--emit", "svg"}).err, "") << name;
    EXPECT_GT(figure("layout.wirelength"), 0) << name;
  }
  const Words examples = fencedBlocks("docs/guide/layouts.md", "fab");
  for (const std::string& example : examples) EXPECT_EQ(build(write("in.fab", example)).err, "");
  EXPECT_GE(examples.size(), 2);
}

TEST_F(Layouts, OddNetsWork) {
  expectLength("net n = [(3, 4)];", "0");
  expectLength("net n = [(3, 4), (3, 4), (3, 4)];", "0");
  expectLength("net n = [(0, 0), (5, 5), (0, 0), (5, 5)];", "10");
  expectLength("net n = [(0, -7), (0, 9), (0, 2), (0, -1)];", "16");
  expectLength("obstacle o = rect((0, 0), (4, 4)); net n = [(0, 1), (4, 1), (0, 0)];", "6");
  expectLength(
      "obstacle a = rect((0, 0), (4, 9)); obstacle b = rect((4, 0), (8, 9));"
      "net n = [(4, -1), (4, 10)];",
      "11");
  expectLength(
      "net n = [(-1000000000000000, -1000000000000000), (1000000000000000, 999999999999999)];",
      "3999999999999999");
  for (const char* pass : {"maze", "route"}) {
    EXPECT_EQ(build(source("grid",
                           "size = (3, 1); net n = [(0, 0), (0, 0)];"
                           "net m = [(1, 0), (2, 0), (2, 0)];"),
                    {"--passes", pass})
                  .err,
              "");
    EXPECT_EQ(figure("layout.wirelength"), 1);
  }
}

TEST_F(Layouts, AWalledInTerminalIsNamed) {
  const std::string walls =
      "obstacle a = rect((1, 1), (9, 3)); obstacle b = rect((1, 7), (9, 9));"
      "obstacle c = rect((1, 1), (3, 9)); obstacle d = rect((7, 1), (9, 9));";
  for (const std::string pass : {"maze", "route", "steiner", "cdctree"}) {
    const bool onGrid = pass == "maze" || pass == "route";
    for (const char* points : {"(0, 0), (11, 11),\n(5, 5)", "\n(5, 5), (0, 0)"}) {
      const Result result =
          build(source(onGrid ? "grid" : "plane",
                       concat(onGrid ? "size = (12, 12);" : "", walls, "net n = [", points, "];")),
                {"--passes", pass});
      EXPECT_EQ(result.status, 3) << pass;
      EXPECT_THAT(result.err, StartsWith(path("in.fab:3:1: error: terminal (5, 5) of net `n`")));
    }
  }
}

TEST_F(Layouts, NetsThatMustCrossNeedASecondLayer) {
  const std::string nets = "size = (5, 5); net a = [(0, 2), (4, 2)]; net b = [(2, 0), (2, 4)];";
  for (const char* pass : {"maze", "route"}) {
    const Result flat = build(source("grid", nets), {"--passes", pass});
    EXPECT_EQ(flat.status, 3);
    EXPECT_THAT(flat.err, HasSubstr("net `b`"));
    ASSERT_EQ(build(source("grid", nets + "layers = 2;"), {"--passes", pass}).err, "");
    EXPECT_EQ(figure("layout.wirelength"), 8);
    EXPECT_EQ(figure("layout.vias"), 2);
  }
}

TEST_F(Layouts, ADearViaIsAvoided) {
  const std::string wall =
      "size = (9, 9); layers = 2; obstacle o = rect((4, 0), (4, 3), layer = 0);"
      "net n = [(0, 0), (8, 0)];";
  ASSERT_EQ(build(source("grid", wall + "via_cost = 3;")).err, "");
  EXPECT_EQ(figure("layout.vias"), 2);
  EXPECT_EQ(figureText("trees.0.vias.0.2"), "0");
  ASSERT_EQ(build(source("grid", wall + "via_cost = 5;")).err, "");
  EXPECT_EQ(figure("layout.vias"), 0);
  EXPECT_EQ(figure("layout.wirelength"), 16);
}

TEST_F(Layouts, BadGridsAreRefusedAtTheirLine) {
  const auto refuses = [&](const std::string& members, const char* code, const char* mentions) {
    expectRefusal("in.fab", "grid G { size = (9, 9);\n" + members + " // HERE\n}", code, mentions);
  };
  refuses("net n = [(1, 1), (-1, 0)];", "out-of-range", "off the grid");
  refuses("net n = [(1, 1, 1)];", "out-of-range", "layer");
  refuses("net n = [(1, 1)];\nnet m = [(1, 1)];", "duplicate", "net `n`");
  refuses("obstacle o = rect((1, 1), (2, 2), layer = 1);", "out-of-range", "layer");
  refuses("via_cost = 0;", "out-of-range", "via_cost");
}

TEST_F(Layouts, APassTakesOnlyItsOwnKind) {
  expectFailure(build(sourcePath("tests/specs/grid.fab"), {"--passes", "steiner"}), 2,
                {"[pass-order]"});
  for (const char* pass : {"maze", "route"})
    expectFailure(build(sourcePath("tests/specs/plane.fab"), {"--passes", pass}), 2,
                  {"[pass-order]"});
  EXPECT_FALSE(exists(path("out/report.json")));
}

TEST_F(Layouts, CdcTreeSendsALargeNetToSteiner) {
  Random random(1);
  const std::string large = source("plane", "net n = " + randomPoints(2500, random) + ';');
  const Result result = build(large, {"--passes", "cdctree"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, StartsWith(path("in.fab:2:")));
  EXPECT_THAT(result.err, HasSubstr("`steiner`"));
  EXPECT_EQ(build(large, {"--passes", "steiner(effort = 0)"}).err, "");
}

TEST_F(Layouts, TreesAreTheSameAtAnyThreadCount) {
  Random random(1);
  std::string nets = "obstacle o = rect((400000, 0), (400001, 900000));";
  for (int i = 0; i < 6; ++i)
    nets += concat("net n", i, " = ", randomPoints(5 + 6 * i, random), ';');
  ASSERT_EQ(build(source("plane", nets), {"-j", "1"}).err, "");
  const std::string trees = figureText("trees");
  ASSERT_EQ(build(path("in.fab"), {"-j", "3"}).err, "");
  EXPECT_EQ(figureText("trees"), trees);
}

TEST_F(Layouts, StpFilesAreRead) {
  std::string windows = "\xef\xbb\xbf";
  for (const char character : std::string(kStp))
    windows += character == '\n' ? "\r\n" : std::string(1, character == ' ' ? '\t' : character);
  for (const std::string& text : {std::string(kStp), windows}) {
    ASSERT_EQ(build(write("in.stp", text)).err, "");
    EXPECT_EQ(figureText("trees.0.net"), "\"bay\"");
    EXPECT_EQ(figure("trees.0.length"), 21);
  }
}

TEST_F(Layouts, BadStpFilesAreRefusedAtTheirLine) {
  const auto refuses = [&](const std::string& line, const char* code, const char* mentions) {
    expectRefusal("in.stp", "RR 0 0 9 9\nDD 1 0 0\n" + line + " # HERE\n", code, mentions);
  };
  refuses("DD 2 4 4", "out-of-range", "inside obstacle");
  refuses("DD 2 4", "syntax", "DD id x y");
  refuses("DD 2 10.5 4", "syntax", "whole number");
  refuses("RR 0 0 1 9000000000000000", "out-of-range", "");
  refuses("Nodes 2", "out-of-range", "1 terminal");
  refuses("SECTION Obstacles", "syntax", "cut short");
  refuses("E 1 2 5", "unknown-format", "graph");
  expectRefusal("in.stp", "# HERE\n", "missing", "no terminal");
}

TEST_F(Layouts, TheBenchmarkComparesWithTheBestKnown) {
  write("data/bay.stp", kStp);
  write("data/best-known.csv", "instance,length,kind\nbay,20,optimum\n");
  const Result result = run({"python3", sourcePath("tests/bench/layouts.py"), "data", "--fabc",
                             programPath(), "--grid", "64"});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("\nbay,steiner,21,5.00,"));
  EXPECT_THAT(result.out, HasSubstr("\ngrid64_819_squares,maze,"));
}

}  // namespace
}  // namespace fabc::test
