#include <regex>
#include <sstream>

#include "tests/support/harness.h"

namespace fabc::test {
namespace {

constexpr std::string_view kTwoStages =
    R"(module stage(input ck, input [3:0] in, output reg [3:0] acc);
  always @(posedge ck)
    acc <= acc + in;
endmodule
module t(input clk, input [3:0] d, output [3:0] o, output copy);
  wire [3:0] link;
  stage u(clk, d, link);
  stage v(clk, link, o);
  assign copy = d[0];
endmodule
)";

class AnyName : public Sandbox {
 protected:
  Result buildWith(const std::string& constraints, const Words& options = {}) const {
    write("t.v", kTwoStages);
    return build(write("d.fab", concat("import std.fabrics;\ndesign d { netlist = load(\"t.v\"); "
                                       "fabric = k4_n4(size = (6, 6));\n",
                                       constraints, " }\n")),
                 options);
  }

  /// The column of the tile of each flip-flop that has one of these names.
  std::vector<int> columnsOf(const std::string& names) const {
    const std::regex record("ff (" + names + R"()\[\d\] (\d+) .*)");
    std::vector<int> columns;
    std::istringstream lines(readFile(path("out/design.sym")));
    std::smatch found;
    for (std::string line; std::getline(lines, line);) {
      if (std::regex_match(line, found, record)) columns.push_back(std::stoi(found[2]));
    }
    return columns;
  }
};

TEST_F(AnyName, ARegionHoldsAnInstanceAndNothingThatIsOnlyWiredToIt) {
  ASSERT_EQ(buildWith("keep_in \"u.*\" = rect((6, 1), (6, 6)); keep_in v = rect((1, 1), (1, 6));",
                      {"--passes", "map, pack, place, route, timing"})
                .err,
            "");
  EXPECT_EQ(columnsOf("link|u.acc|v.in"), std::vector<int>(4, 6));
  EXPECT_EQ(columnsOf("o|v.acc"), std::vector<int>(4, 1));
  // The adders have no names.
  ASSERT_EQ(figureText("timing.path.1.kind"), "\"LUT\"");
  EXPECT_THAT(figure("timing.path.1.x"), ::testing::AnyOf(1, 6));
}

TEST_F(AnyName, ARegisterMatchesByEachOfItsNames) {
  for (const char* name : {"link", "u.acc", "v.in", "\"*.in\""}) {
    ASSERT_EQ(buildWith(concat("keep_in ", name, " = rect((6, 1), (6, 6));")).err, "") << name;
    EXPECT_EQ(columnsOf("link|u.acc|v.in"), std::vector<int>(4, 6)) << name;
  }
}

TEST_F(AnyName, AFalsePathFromAnInstanceLeavesItsClockAlone) {
  const std::string tight = "period v.ck = 10 ps; false_path from d; false_path to [u, copy];";
  expectFailure(buildWith(tight + "false_path from \"u.*\";"), 3, {"is missed"});
  EXPECT_EQ(buildWith(tight + "false_path from [u.acc, v];").err, "");
}

TEST_F(AnyName, APortsOwnNameMeansOnlyThatPort) {
  ASSERT_EQ(buildWith("pin copy = (0, 2, 0); pin u.in[1] = (7, 3, 1);").err, "");
  EXPECT_THAT(readFile(path("out/design.sym")), HasSubstr("output copy 0 2 0"));
  EXPECT_THAT(readFile(path("out/design.sym")), HasSubstr("input d[1] 7 3 1"));
}

TEST_F(AnyName, HintsKnowEveryName) {
  expectFailure(buildWith("false_path from v.acx;"), 1, {"did you mean `v.acc`"});
  expectFailure(buildWith("probability u.inn = 0.1;"), 1, {"did you mean `u.in`"});
}

TEST_F(AnyName, ActivityIsGivenByAnyName) {
  const auto energy = [&](const std::string& constraints, const Words& options = {}) {
    EXPECT_EQ(buildWith(constraints, options).err, "");
    return figure("power.dynamic_pj_per_cycle");
  };
  EXPECT_EQ(energy("constant u.in = 4;"), energy("constant d = 4;"));
  const double inner = energy("", {"--activity", write("a.act", "u.in[1] 0 0\nv.in[2] 1 0\n")});
  EXPECT_EQ(inner, energy("", {"--activity", write("a.act", "d[1] 0 0\nlink[2] 1 0\n")}));
  EXPECT_NE(inner, energy(""));
}

TEST_F(AnyName, PassesAndPicturesTakeAnyName) {
  EXPECT_EQ(
      buildWith("", {"--passes", R"(partition(fixed = [("v.in[0]", 0), ("v.acc[0]", 1)]))"}).status,
      0);
  EXPECT_EQ(buildWith("", {"--emit", R"(svg(net = "v.in[2]"))"}).err, "");
}

TEST_F(AnyName, PowerGoesToTheInstanceThatHoldsEachCell) {
  ASSERT_EQ(buildWith("").err, "");
  EXPECT_EQ(figureText("power.instances.1.name"), "\"u\"");
  EXPECT_EQ(figureText("power.instances.2.name"), "\"v\"");
  EXPECT_GE(figure("power.instances.2.cells"), 8);
  EXPECT_EQ(figure("power.instances.1.cells") + figure("power.instances.2.cells"),
            figure("power.instances.0.cells"));
}

}  // namespace
}  // namespace fabc::test
