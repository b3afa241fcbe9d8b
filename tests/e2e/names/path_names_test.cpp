#include <set>

#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using ::testing::ContainsRegex;

class PathNames : public Sandbox {
 protected:
  std::string stage(int index, const std::string& key) const {
    return figureText(concat("timing.path.", index, '.', key));
  }
};

TEST_F(PathNames, EachLutHasTheLineAndTheNameOfWhatItComputes) {
  const Result result =
      build(write("t.v", R"(module t(input clk, input [5:0] a, b, output reg [5:0] q);
  reg [5:0] x, y;
  always @(posedge clk) begin x <= a; y <= b; end
  wire [5:0] product = x * y;
  wire [5:0] total = product + q;
  always @(posedge clk) q <= total;
endmodule
)"),
            {"--fabric", "k4_n4"});
  ASSERT_EQ(result.err, "");
  std::set<std::string> names;
  for (int i = 1; stage(i, "kind") == "\"LUT\""; ++i) {
    EXPECT_EQ(stage(i, "file"), concat('"', path("t.v"), '"'));
    EXPECT_THAT(stage(i, "name") + stage(i, "line"), ContainsRegex("product.*\"4$|total.*\"5$"));
    EXPECT_TRUE(names.insert(stage(i, "name")).second);
  }
  EXPECT_GE(names.size(), 2U);
  EXPECT_THAT(result.out, ContainsRegex(R"(\(LUT\) +t\.v:[45])"));
}

TEST_F(PathNames, AnInverterHasItsOwnLine) {
  ASSERT_EQ(build(write("t.v", "module t(input a, output y);\n\nassign y = ~a;\nendmodule\n")).err,
            "");
  EXPECT_EQ(stage(1, "kind") + stage(1, "line"), "\"LUT\"3");
}

TEST_F(PathNames, ARegisterHasTheNameThatItsInstanceDeclares) {
  ASSERT_EQ(build(write("t.v", R"(module core(input clk, output reg [7:0] acc);
  always @(posedge clk) acc <= acc * acc + 1;
endmodule
module t(input clk, output [7:0] o);
  core u(clk, o);
endmodule
)"))
                .err,
            "");
  EXPECT_THAT(stage(0, "name"), HasSubstr("\"u.acc["));
}

TEST_F(PathNames, BlifHasLinesTooInAlignedColumns) {
  const Result result = build(write("t.blif", R"(.model t
.inputs a b c d e f
.outputs result
.names a b c d e f result
111111 1
.end
)"),
                              {"--fabric", "k4_n4"});
  ASSERT_EQ(result.err, "");
  EXPECT_THAT(result.out, HasSubstr(" (input)              t.blif:2\n"));
  EXPECT_THAT(result.out, HasSubstr("(toward result) (LUT)  t.blif:4\n"));
  EXPECT_THAT(result.out, HasSubstr("result (LUT)           t.blif:4\n"));
  EXPECT_THAT(result.out, HasSubstr("result (output)        t.blif:3\n"));
}

}  // namespace
}  // namespace fabc::test
