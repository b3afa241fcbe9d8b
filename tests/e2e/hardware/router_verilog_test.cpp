#include "tests/support/hardware.h"

namespace fabc::test {
namespace {

using ::testing::ContainsRegex;
using ::testing::EndsWith;
using ::testing::StartsWith;

class RouterVerilog : public Hardware, public ::testing::WithParamInterface<std::string> {
 protected:
  Result emitRouter(const std::string& grid) const {
    return build(
        write("in.fab", concat("grid G {\n", grid, "\n}\ndesign d { layout = G; }")),
        {"--passes", "", "--emit", concat("router_verilog(architecture = ", GetParam(), ')')});
  }
  void compileRouter(const std::string& grid) const {
    ASSERT_EQ(emitRouter(grid).err, "");
    compileSimulation({"router.v", "router_tb.v"});
  }
  std::string traceOf(const std::string& grid) const {
    compileRouter(grid);
    std::string trace = simulate({"+mazes=0", "+trace"});
    EXPECT_THAT(trace, EndsWith("\nPASS\n"));
    return trace;
  }
  static bool isArray() { return GetParam() == "array"; }
};

const std::string kSmall = "size = (6, 5); net a = [(0, 0), (5, 4)];";

TEST_P(RouterVerilog, GivesThePublishedLengths) {
  const std::string trace =
      traceOf("size = (10, 10); net a = [(1, 1), (8, 8)]; net b = [(4, 6), (4, 4)];");
  EXPECT_THAT(trace, HasSubstr("net a: unjoined 0, length 14, bends 1,"));
  EXPECT_THAT(trace, HasSubstr("net b: unjoined 0, length 2, bends 0,"));
}

TEST_P(RouterVerilog, GoesRoundASquareAnHAnIAndAnL) {
  const std::vector<std::pair<std::string, int>> cases{
      {"obstacle s = rect((2, 2), (6, 6)); net a = [(1, 4), (7, 4)];", 12},
      {"obstacle l = rect((2, 2), (2, 6)); obstacle r = rect((6, 2), (6, 6));"
       "obstacle bar = rect((3, 4), (5, 4)); net a = [(4, 3), (4, 5)];",
       16},
      {"obstacle b = rect((1, 2), (7, 2)); obstacle t = rect((1, 6), (7, 6));"
       "obstacle stem = rect((4, 3), (4, 5)); net a = [(3, 4), (5, 4)];",
       20},
      {"obstacle l = polygon((2, 2), (6, 2), (6, 3), (3, 3), (3, 6), (2, 6));"
       "net a = [(4, 4), (1, 1)];",
       12}};
  for (const auto& [shape, length] : cases) {
    EXPECT_THAT(traceOf("size = (9, 9);" + shape),
                HasSubstr(concat("net a: unjoined 0, length ", length, ',')));
  }
}

TEST_P(RouterVerilog, JoinsManyTerminalsAndSaysWhichItCannot) {
  const std::string trace = traceOf(R"(size = (9, 7); obstacle wall = rect((7, 0), (7, 6));
      net many = [(0, 0), (6, 0), (3, 2)];
      net any = from [(0, 6), (6, 6)] to [(1, 5), (6, 5)];
      net cut = [(0, 3), (0, 4), (8, 3)];)");
  EXPECT_THAT(trace, ContainsRegex("net many: unjoined 0, length (8|10),"));
  EXPECT_THAT(trace, HasSubstr("net any: unjoined 0, length 3,"));
  EXPECT_THAT(trace, HasSubstr("net cut: unjoined 1, length 1,"));
}

// The grid that the second net meets shows the first one's path.
TEST_P(RouterVerilog, BreaksTiesAsTheManualSays) {
  EXPECT_THAT(traceOf("size = (4, 3); net a = [(0, 0), (2, 2)]; net b = [(3, 0), (3, 1)];"),
              HasSubstr(isArray() ? "grid #..o/#..t/###.\n" : "grid ###o/..#t/..#.\n"));
}

TEST_P(RouterVerilog, PassesRandomMazesOfAnySizeAndIsClean) {
  for (const char* size : {"(2, 1)", "(1, 7)", "(5, 3)", "(8, 8)"}) {
    SCOPED_TRACE(size);
    compileRouter(
        concat("size = ", size, "; net a = [(0, 0), ", size[1] == '1' ? "(0, 1)" : "(1, 0)", "];"));
    EXPECT_EQ(verdict({"+mazes=40"}), "PASS");
    EXPECT_EQ(lint({"--timing", "router.v", "router_tb.v"}), "");
  }
  EXPECT_EQ(lint({"router.v"}), "");
  EXPECT_NE(simulate({"+mazes=2", "+trace"}), simulate({"+mazes=2", "+trace", "+seed=2"}));
}

TEST_P(RouterVerilog, ABrokenRouterFails) {
  using Faults = std::vector<std::pair<std::string, std::string>>;
  const Faults ofArray{{"(reached[j+1][i]),", "(reached[j+1][i] && !(i == 3 && j == 2)),"},
                       {"(written),", "(i == 2 && j == 2 && written == 1 ? FREE : written),"},
                       {"else if (!(|row_growing)) state <= REPORT;", ""},
                       {"if (!reached) back <= nearest;", ""}};
  const Faults ofCompact{{"here == FREE;", "here == FREE && {y, x} != 19;"},
                         {"here == FREE;", "(here == FREE || here == BLOCKED && {y, x} == 18);"},
                         {"|| west && from_x == 0", "|| east && from_x == 3"},
                         {"state == TRACE && path_ready", "state == TRACE"}};
  for (const auto& [from, to] : isArray() ? ofArray : ofCompact) {
    ASSERT_EQ(emitRouter(kSmall).err, "");
    edit("router.v", from, to);
    compileSimulation({"router.v", "router_tb.v"});
    EXPECT_THAT(verdict(), StartsWith("FAIL")) << to;
  }
}

TEST_P(RouterVerilog, HasNoLatchAndCompilesToAProvedBitstream) {
  ASSERT_EQ(emitRouter("size = (4, 3); net a = [(0, 0), (3, 2)];").err, "");
  yosys(
      "read_verilog out/router.v; synth -flatten -top router; check -assert; "
      "select -assert-none t:*LATCH*");
  const std::string router = write("router.v", readFile(path("out/router.v")));
  ASSERT_EQ(build(router, {"--top", "router"}).status, 0);
  EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"");
  EXPECT_EQ(figureText("verify.equivalent"), "true");
}

TEST_P(RouterVerilog, RefusesAGridThatNoChipHolds) {
  const Result result = emitRouter("size = (5000, 5000); net a = [(0, 0), (1, 1)];");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, StartsWith(path("in.fab:1:")));
  EXPECT_THAT(result.err, HasSubstr("[limit-exceeded]"));
}

TEST_P(RouterVerilog, RefusesAGridOfSeveralLayers) {
  const Result result = emitRouter("layers = 2; " + kSmall);
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("searches only one"));
}

TEST_P(RouterVerilog, TheExamplePasses) {
  const std::string backend = concat("router_verilog(architecture = ", GetParam(), ')');
  ASSERT_EQ(build(sourcePath("examples/hardware/maze_router.fab"), {"--emit", backend}).err, "");
  compileSimulation({"router.v", "router_tb.v"});
  EXPECT_THAT(simulate({"+mazes=0", "+trace"}),
              AllOf(HasSubstr("net one_to_one: unjoined 0, length " + figureText("trees.0.length")),
                    HasSubstr("3 nets, of which 0 have no path"), EndsWith("PASS\n")));
}

INSTANTIATE_TEST_SUITE_P(Each, RouterVerilog, ::testing::Values("array", "compact"),
                         [](const auto& instance) { return instance.param; });

using ArrayRouter = Hardware;

TEST_F(ArrayRouter, TakesTwoCyclesForEachStepOfThePath) {
  const std::string source = write("in.fab", R"(grid G { size = (12, 6);
      net a = [(0, 0), (1, 0)]; net b = [(0, 1), (5, 1)]; net c = [(0, 2), (11, 5)]; }
      design d { layout = G; })");
  ASSERT_EQ(build(source, {"--emit", "router_verilog"}).err, "");
  compileSimulation({"router.v", "router_tb.v"});
  const std::string trace = simulate({"+mazes=0", "+trace"});
  for (const int length : {1, 5, 14}) {
    EXPECT_THAT(trace, ContainsRegex(
                           concat("length ", length, ", bends ., cycles ", 2 * length + 6, '\n')));
  }
}

}  // namespace
}  // namespace fabc::test
