// Constraints on memories, products, chains and two-way ports.
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class HardConstraints : public Sandbox {
 protected:
  HardConstraints() {
    write("top.v", R"(module top(input wclk, rclk, drive, input [7:0] a, b, inout pad, output seen,
                                 output reg [7:0] y, output [15:0] p, output [8:0] sum);
      reg [7:0] store[0:255];
      reg [7:0] at, from, word;
      always @(posedge wclk) begin at <= a; store[at * at] <= b; end
      always @(posedge rclk) begin from <= a; word <= store[from]; y <= word; end
      assign p = a * b, sum = a + b, pad = drive ? a[0] : 1'bz, seen = pad;
    endmodule)");
  }

  std::string design(const std::string& members) const {
    return write("d.fab", concat("import std.fabrics; design d { netlist = load(\"top.v\"); ",
                                 "fabric = k6_n10_soc(size = (16, 12)); ", members, " }"));
  }
  double slackWith(const std::string& members) const {
    EXPECT_EQ(build(design(members), {"--passes", "map, pack, place, route, timing"}).err, "");
    return figure("timing.slack_ns");
  }
};

TEST_F(HardConstraints, EachPortOfAMemoryHasItsOwnClock) {
  const std::string clocks =
      "period wclk = 20 ns; period rclk = 2.5 ns; false_path from [a, b, y]; ";
  // The product before the write address alone takes longer than the period of the reads.
  EXPECT_THAT(slackWith(clocks), ::testing::AllOf(::testing::Gt(0), ::testing::Lt(1.1)));
  EXPECT_GT(slackWith(clocks + "false_path from word;"), 1.1);
  EXPECT_GT(slackWith(clocks + "false_path from store;"), 1.1);
}

TEST_F(HardConstraints, RegionsAndPinsReachTheHardware) {
  const Design placed =
      compile(design("keep_in [p, sum] = rect((9, 1), (16, 12)); "
                     "keep_in store = rect((9, 1), (16, 12)); pin pad = (0, 2, 1);"),
              "k6_n10_soc(size = (16, 12))", "map, pack, place");
  const BlockGraph& graph = placed.packing->graph;
  int bound = 0;
  for (const BlockId id : graph.blocks()) {
    const Point tile = placed.floorplan->sites[placed.placement->siteOf[id]].tile;
    if (graph[id].kind == BlockKind::TwoWayPad) {
      EXPECT_EQ(tile, Point::at(0, 2));
    }
    if (graph[id].regions == 0 || !graph[id].hard.valid()) continue;
    EXPECT_GE(tile.x, 9);
    ++bound;
  }
  EXPECT_GE(bound, 9 + 16 + 8);
}

TEST_F(HardConstraints, MatchNeitherAnEnableNorAHardCellAsAPort) {
  for (const char* members :
       {"output_delay \"pad$enable\" = 1 ns;", "output_delay \"*enable\" = 1 ns;",
        "input_delay store = 1 ns;", "pin word = (0, 1);"})
    expectFailure(fabc({"check", design(members)}), 1, {"[no-match]"});
  EXPECT_EQ(fabc({"check", design("pin \"pad*\" = [(0, 1)];")}).err, "");
}

}  // namespace
}  // namespace fabc::test
