#include "compiler/frontend/load_design.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

constexpr std::string_view kMacModel =
    "// \"Quoted\", \\ and \xc3\xa9.\r\n"
    R"(module mac #(parameter N = 2 ** 2, localparam TOP = (N << 1) - 1) (clk, a, b, mode, y, to);
  input clk;
  input wire [N-1:0] a, b;
  input [0:$clog2(N) - 1] mode;
  output reg [TOP:0] y = 0;
  output [4'd3:0] to;
  function [3:0] flipped(input [3:0] value); flipped = ~value; endfunction
  always @(posedge clk) y <= y + a * mode;
  assign to = flipped(b);
endmodule
)";

constexpr std::string_view kMacPorts = R"(clock clk; input a[4] { clock = clk; } input b[4];
  setting mode[2]; output y[8] { clock = clk; } output "to"[4] { follows = b; delay = 0.5 ns; })";

class BlockLanguage : public Sandbox {
 protected:
  BlockLanguage() { write("mac.v", kMacModel); }

  static std::string extending(const std::string& base, const std::string& change) {
    return concat("import std.fabrics;\nfabric F extends ", base, " {\n", change, "\n}\n");
  }
  void refuses(const std::string& change, const std::string& code, const std::string& mentions,
               const std::string& base = "k6_n10_soc") const {
    expectRefusal("in.fab", extending(base, change + " // HERE"), code, mentions);
  }
  void refusesBlock(const std::string& ports, const std::string& code,
                    const std::string& mentions) const {
    refuses(concat("block b { ", ports, " column = 3; model = \"mac.v\"; }"), code, mentions);
  }
  void refusesModel(const std::string& from, const std::string& to, const Words& mentions) const {
    std::string model(kMacModel);
    write("mac.v", model.replace(model.find(from), from.size(), to));
    expectFailure(fabc({"check", write("in.fab", extending("k4_n4", mac))}), 1, mentions);
  }
  std::string frozen(const std::string& base, const std::string& change) const {
    const Result result = build(sourcePath("examples/lfsr.blif"),
                                {"--fabric", write("in.fab", extending(base, change))});
    EXPECT_EQ(result.status, 0) << result.err;
    return readFile(path("out/fabric.fab"));
  }

  const std::string mac =
      concat("block mac { ", kMacPorts, " model = \"mac.v\"; height = 2; at = (3, 2); }");
};

TEST_F(BlockLanguage, TheFrozenFabricNeedsNoOtherFileAndReadsBackTheSame) {
  const std::string text = frozen("k6_n10_soc", mac);
  EXPECT_THAT(text, HasSubstr("size = (3, 3);"));
  write("mac.v", "");
  const auto again = readFrozenFabric(text);
  EXPECT_EQ(again->frozenText(again->frozenDevice()), text);
  ASSERT_EQ(again->blocks.size(), 3);
  EXPECT_EQ(again->blocks[0].as<RamType>()->modes, 6);
  EXPECT_EQ(again->blocks[0].energy, 9000);
  EXPECT_EQ(again->blocks[1].delay(1, 0, 2), 2747);
  EXPECT_EQ(again->blocks[2].delay(0, 2, 5), 500);
  EXPECT_EQ(again->blocks[2].ports[4].clock, 0);
  EXPECT_THAT(again->blocks[2].as<UserType>()->primitive->as<UserBlock>()->model,
              ::testing::StartsWith("// \"Quoted\", \\ and ??.\nmodule mac"));
}

TEST_F(BlockLanguage, OnlyNewFeaturesChooseVersionTwo) {
  EXPECT_THAT(frozen("k4_n4", ""), HasSubstr("version = 1;"));
  for (const char* change : {"cluster { enable = true; }", "cluster { sync_reset = true; }",
                             "cluster { carry { } }", "io { two_way = true; }"})
    EXPECT_THAT(frozen("k4_n4", change), HasSubstr("version = 2;"));
  refuses("io { two_way = true; } routing island { version = 1; }", "cannot-obey", "version 2",
          "k4_n4");
  refuses("ram r { words = 4; width = 2; column = 1; }", "cannot-obey", "`routing blocks`",
          "k6_n10_blocks");
}

TEST_F(BlockLanguage, AFabricCanDropWhatItsBaseHas) {
  const std::string text =
      frozen("k6_n10_soc", "cluster { carry = false; } ram ram32k { column = none; }");
  EXPECT_THAT(text, Not(HasSubstr("carry")));
  EXPECT_THAT(text, Not(HasSubstr("ram32k")));
  EXPECT_THAT(text, HasSubstr("mult36"));
}

TEST_F(BlockLanguage, RefusesWrongShapes) {
  refuses("ram ram32k { words = 1000; }", "out-of-range", "power of two");
  refuses("ram ram32k { narrowest = 3; }", "out-of-range", "never gives 3");
  refuses("ram ram32k { ports = 3; }", "out-of-range", "from 1 to 2");
  refuses("ram more { words = 4; width = 2; column = 1; }", "duplicate", "one type of `ram`");
  refuses("multiplier mult36 { delay = [1 ns]; }", "out-of-range", "each of the 3");
  refuses("ram r { words = 4; width = 2; }", "missing", "`column`", "k4_n4");
  refuses("cluster { lut_size = 2; }", "out-of-range", "from 3");
  refuses("cluster { inputs = 7; }", "out-of-range", "from 20");
}

TEST_F(BlockLanguage, RefusesWrongPlaces) {
  refuses("obstacle o = rect((4, 6), (5, 7)); ram ram32k { at = (4, 1); }", "bad-shape",
          "overlaps obstacle `o`");
  refuses("ram ram32k { at = [(4, 1), (4, 6)]; }", "bad-shape", "another block");
  refuses("size = (8, 8); ram ram32k { at = (4, 4); }", "out-of-range", "6 tiles tall");
  refuses("multiplier mult36 { column = 10; }", "bad-shape", "column 10");
}

TEST_F(BlockLanguage, RefusesPortsThatCannotBeTimed) {
  refusesBlock("input a; output y { follows = []; }", "missing", "input `a` needs the `clock`");
  refusesBlock("output y;", "missing", "output `y` needs the `clock`");
  refusesBlock("input a; output y { follows = a; }", "missing", "`delay`");
  refusesBlock("clock clk; output y { clock = clck; }", "unknown-name", "did you mean `clk`");
  refusesBlock("input a; output a;", "duplicate", "declared twice");
  refusesBlock("output \"a b\" { follows = []; }", "syntax", "letters");
}

TEST_F(BlockLanguage, RefusesAModelWhosePortsDiffer) {
  refusesModel("N = 2 ** 2", "N = 3", {"mac.v:4:22:", "has 3 bits, and its block's has 4"});
  refusesModel("input clk", "output clk", {"mac.v:3:10:", "must be an input"});
  refusesModel("input clk", "input clk, more", {"mac.v:3:", "`more` of the model is no port"});
  refusesModel("input clk;", "", {"in.fab:3:", "has no port `clk`"});
  refusesModel("4'd3", "`TOP", {"mac.v:7:", "needs a range of numbers"});
  refusesModel("module mac", "module other", {"in.fab:4:", "no module `mac`"});
  refusesModel("  assign", "`include \"x.v\"\n", {"mac.v:10:", "another file"});
}

}  // namespace
}  // namespace fabc::test
