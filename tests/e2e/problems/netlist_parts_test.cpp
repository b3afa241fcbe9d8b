// `kl` and `partition` on netlists, the netlists of the parts, and the min-cut start of `place`.
#include "backends/blif/blif_writer.h"
#include "compiler/partitioning/cell_graph.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"
#include "tests/support/hypergraphs.h"

namespace fabc::test {
namespace {

class NetlistParts : public Sandbox {
 protected:
  void split(const std::string& input, const std::string& passes) const {
    const Result result = build(input, {"--passes", passes, "--emit", "parts"});
    ASSERT_EQ(result.status, 0) << result.err;
  }
  /// ABC flattens the top in the way that the manual gives.
  ::testing::AssertionResult topEquals(const std::string& source) const {
    const Result abc =
        run({"berkeley-abc", "-q", "read_blif -c out/top.blif; write_blif flat.blif"});
    if (abc.out.find("left 0 black boxes") == std::string::npos)
      return ::testing::AssertionFailure() << "ABC says: " << abc.out << abc.err;
    return abcFindsEqual(source, path("flat.blif"));
  }
  /// By the name of its net.
  double blockOf(const std::string& cell) const {
    int index = 0;
    while (figureText(concat("partition.cells.", index)) != '"' + cell + '"' && index < 99) ++index;
    return figure(concat("partition.blocks.", index));
  }

  const std::string multiplier = sourcePath("tests/specs/multiplier.fab");
};

TEST_F(NetlistParts, TheTwoBitMultiplierGetsTheCutsThatExhaustiveSearchFinds) {
  const CellGraph cells(*compile(multiplier, "k6_n10", "").netlist);
  const Hypergraph nets = cells.hypergraph();
  ASSERT_EQ(nets.vertexCount(), 8U);
  Hypergraph edges{nets.vertexWeights};
  for (const Hypergraph::NetId net : nets.pins.ids()) {
    for (const Hypergraph::VertexId reader : nets.pins[net].subspan(1)) {
      for (const Hypergraph::VertexId pin : {nets.pins[net][0], reader}) edges.pins.push(pin);
      edges.pins.endList();
      edges.netWeights.add(1);
    }
  }
  EXPECT_EQ(edges.pins.size(), 8U);
  EXPECT_EQ(leastCut(edges, {4, 4}), 2);
  EXPECT_EQ(leastCut(nets, {4, 4}), 1);
  EXPECT_EQ(leastCut(cells.hypergraph(NetWeights::Unit, true), {4, 4}), 3);

  ASSERT_EQ(build(multiplier).err, "");
  EXPECT_EQ(figure("kl.cut_edges"), 2);
  EXPECT_EQ(figure("kl.cut_nets"), 1);
  split(multiplier, "partition");
  EXPECT_EQ(figure("partition.cut"), 1);
  split(multiplier, "partition(input_nets = true)");
  EXPECT_EQ(figure("partition.cut"), 3);
}

TEST_F(NetlistParts, CellsAreFixedByName) {
  split(multiplier, R"(partition(fixed = [("low.sum", 1), ("low.carry", 0)]))");
  EXPECT_EQ(blockOf("low.sum"), 1);
  EXPECT_EQ(blockOf("low.carry"), 0);
  EXPECT_THAT(build(multiplier, {"--passes", R"(kl(start = ["low.summ"]))"}).err,
              HasSubstr("did you mean"));
}

TEST_F(NetlistParts, CriticalityKeepsTheLongestPathWhole) {
  // A line y-t-u-p-q-v-w-z, in which only p and q are logic.
  const std::string source = write("in.blif", R"(.model m
.inputs a c
.outputs y z
.names a p
0 1
.names p q
0 1
.latch p u re c 0
.latch u t re c 0
.latch t y re c 0
.latch q v re c 0
.latch v w re c 0
.latch w z re c 0
.end
)");
  split(source, "partition");
  EXPECT_NE(blockOf("p"), blockOf("q"));
  split(source, "partition(weights = criticality)");
  EXPECT_EQ(blockOf("p"), blockOf("q"));
  EXPECT_EQ(figure("partition.cut"), 2);
}

TEST_F(NetlistParts, ActivityCutsTheQuietNet) {
  // A ring that must be cut twice: at x and z, which toggle half the time, or at w and y, which
  // are seldom 1.
  const std::string source = write("in.blif", R"(.model m
.inputs a b c d e f k
.outputs w x y z
.names z a b c d e w
111111 1
.names w f x
10 1
01 1
.names x a b c d e y
100000 1
.latch n z re k 0
.names y f n
10 1
01 1
.end
)");
  split(source, "partition(weights = activity, imbalance = 10%)");
  EXPECT_EQ(blockOf("z"), blockOf("w"));
  EXPECT_EQ(blockOf("x"), blockOf("y"));
  EXPECT_NE(blockOf("w"), blockOf("x"));
  EXPECT_LT(figure("partition.cut"), 7);
}

TEST_F(NetlistParts, AbcFindsTheTopEqualToRandomSources) {
  Random random(1);
  for (int trial = 0; trial < 10; ++trial) {
    const std::string source = write(
        "in.blif",
        randomBlif({.inputs = 8, .outputs = 12, .luts = 80, .flipFlops = trial % 2 * 9}, random));
    const int parts = 6 - trial / 2;
    split(source, trial % 5 == 4
                      ? "kl"
                      : concat(trial % 3 == 0 ? "map, " : "", "partition(parts = ", parts,
                               ", imbalance = 10%, effort = low)"));
    EXPECT_TRUE(topEquals(source)) << trial;
    const std::string top = readFile(path("out/top.blif"));
    const auto made = static_cast<int>(figure("partition.parts"));
    for (int part = 0; part < made; ++part)
      EXPECT_THAT(top, HasSubstr(readFile(path(concat("out/part", part, ".blif")))));
    EXPECT_FALSE(exists(path(concat("out/part", made, ".blif"))));
  }
}

TEST_F(NetlistParts, OddNamesConstantsAndClocksSurvive) {
  for (const std::string name : {"odd_names", "constants", "feedthrough", "derived_clock",
                                 "latch_no_clock", "latch_init", "hierarchy"}) {
    SCOPED_TRACE(name);
    const std::string stem = sourcePath("tests/data/netlists/" + name);
    split(stem + ".blif", "kl");
    EXPECT_TRUE(topEquals(stem + ".ref.blif"));
    EXPECT_EQ(fabc({"check", path("out/top.blif")}).status, 0);
  }
}

TEST_F(NetlistParts, YosysFindsTheTopEqualWithAsynchronousResets) {
  const std::string source = write("in.blif", R"(.model m
.inputs c r a
.outputs y
.names a y d
10 1
01 1
.names r a clear
11 1
.subckt $_DFF_PP0_ C=c D=d R=clear Q=x
.subckt $_DFF_PN1_ C=c D=x R=r Q=y
.end
)");
  split(source, "partition(parts = 4)");
  yosys(
      "read_blif out/top.blif; hierarchy -top m; flatten; rename m joined; read_blif in.blif; "
      "async2sync; miter -equiv -flatten -make_assert m joined both; "
      "sat -verify -prove-asserts -set-init-zero -seq 6 both");
}

TEST_F(NetlistParts, AClockGateBecomesFeedbackLogic) {
  Netlist netlist = parseBlif(".model m\n.inputs c e d\n.outputs q\n.latch d q re c 0\n.end\n");
  const CellId flipFlop = netlist.outputs[0].driver;
  const CellId gate = netlist.cells.add(
      {.kind = CellKind::ClockGate, .inputs = {CellId(1), netlist.cells[flipFlop].clock()}});
  netlist.cells[flipFlop].inputs[1] = gate;
  const CellGraph cells(netlist);
  EXPECT_EQ(cells.gates().count(CellKind::ClockGate), 0U);
  EXPECT_EQ(blifText(cells.gates()), blifText(netlist));
}

TEST_F(NetlistParts, TheExampleIsSplitInFourAndJoinsUpAgain) {
  ASSERT_EQ(build(sourcePath("examples/min_cut.fab"), {"--emit", "parts, blif"}).err, "");
  EXPECT_EQ(figure("partition.parts"), 4);
  EXPECT_TRUE(topEquals(path("out/design.blif")));
}

TEST_F(NetlistParts, TheManualsDesignBuilds) {
  ASSERT_EQ(build(write("in.fab", fencedBlocks("docs/guide/partitioning.md", "fab").at(0))).err,
            "");
  EXPECT_EQ(blockOf("timer.value[0]"), 0);
  EXPECT_EQ(blockOf("timer.value[7]"), 1);
}

using MinCutStart = Sandbox;

TEST_F(MinCutStart, ComesNearTheAnalyticStartBeforeAnyAnnealing) {
  const std::string source = write("in.blif", multiplierBlif(8));
  const auto bitsFrom = [&](const std::string& start, const char* threads) {
    const std::string passes = concat("map, pack, place(effort = 0, start = ", start, "), route");
    const Result result = build(source, {"--fabric", "k4_n4", "--passes", passes, "-j", threads});
    EXPECT_EQ(result.err, "");
    return readFile(path("out/design.bit"));
  };
  const std::string analytic = bitsFrom("analytic", "1");
  const double wire = figure("route.wirelength");
  const std::string minCut = bitsFrom("min_cut", "1");
  EXPECT_LT(figure("route.wirelength"), 1.15 * wire);
  EXPECT_NE(minCut, analytic);
  EXPECT_EQ(bitsFrom("min_cut", "3"), minCut);
}

TEST_F(MinCutStart, GivesABitstreamThatAbcFindsEqual) {
  Random random(2);
  for (const int luts : {0, 3, 150}) {
    const std::string source =
        write("in.blif", randomBlif({.outputs = 12, .luts = luts, .flipFlops = luts / 10}, random));
    EXPECT_TRUE(abcFindsEqual(
        source, buildAndDecode(source, {"--passes", "map, pack, place(start = min_cut), route"})));
  }
}

TEST_F(MinCutStart, ObeysPinsRegionsAndObstacles) {
  const std::string design = write("d.fab", R"(import std.fabrics;
import std.netlists;
fabric Holed extends k4_n4(size = (7, 7)) { obstacle hole = rect((3, 3), (5, 4)); }
netlist Top {
  clock clk;
  input run, a[4];
  output y[8], ticks[4];
  square: Multiplier(bits = 4, a = a, b = a, product = y);
  timer: Counter(bits = 4, clk = clk, enable = run, clear = 0, count = ticks);
}
design d {
  netlist = Top;
  fabric = Holed;
  pin run = (0, 3, 0);
  keep_in "timer.*" = rect((6, 6), (7, 7));
  pipeline = [map, pack, place(start = min_cut, effort = 0), route, verify];
})");
  ASSERT_EQ(build(design).err, "");
  const std::string symbols = readFile(path("out/design.sym"));
  EXPECT_THAT(symbols, HasSubstr("input run 0 3 0\n"));
  EXPECT_THAT(symbols, ::testing::ContainsRegex("(ff [^ ]+ [67] [67] [0-3]\n){4}"));
}

}  // namespace
}  // namespace fabc::test
