// Which files Yosys reads for a design, and what `-D` does to them.
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using VerilogFiles = Sandbox;

TEST_F(VerilogFiles, AnIncludeIsTheOneBesideItsFile) {
  write("a/k.vh", "localparam K = 1'b0;\n");
  write("b/k.vh", "`include \"deep/k.vh\"\n");
  write("b/deep/k.vh", "localparam K = 1'b1;\n");
  write("b/sub.v", "module sub(output z);\n`include \"k.vh\"\nassign z = K; endmodule");
  write("a/top.v",
        "module top(input a, output y, z); wire k;\n`include \"k.vh\"\n"
        "sub s(k); assign y = a ^ K, z = a ^ k; endmodule");
  const Words options{path("b/sub.v"), "--top", "top"};
  EXPECT_TRUE(abcFindsEqual(
      write("gold.blif",
            ".model m\n.inputs a\n.outputs y z\n.names a y\n1 1\n.names a z\n0 1\n.end\n"),
      buildAndDecode(path("a/top.v"), options)));
  write("b/deep/k.vh", "\nlocalparam = ;\n");
  expectFailure(build(path("a/top.v"), options), 1, {"b/deep/k.vh:2:"});
}

TEST_F(VerilogFiles, NoneThatYosysReadsIsOverwritten) {
  const std::string inner = "module timed(input a, output y); assign y = a; endmodule\n";
  write("out/timed.v", inner);
  write("out/design.v", inner);
  expectFailure(build(write("out/top.v", "module top(input a, output y); timed t(a, y); endmodule"),
                      {"--emit", "timed_verilog"}),
                2, {"[overwrites-input]"});
  expectFailure(
      build(write("out/top.v", "`define F \"design.v\"\n`include `F\n"), {"--emit", "verilog"}), 2,
      {"[overwrites-input]"});
  EXPECT_EQ(readFile(path("out/timed.v")) + readFile(path("out/design.v")), inner + inner);
}

TEST_F(VerilogFiles, ADefineFindsItsParameterOrSaysSo) {
  write("width.vh", "parameter WIDTH = 2;\n");
  const std::string source = write(
      "m.v",
      "// `WIDTH` counts bits. /*\nmodule m(a, y); /* `ifdef WIDTH */\n`include \"width.vh\"\n"
      "input [WIDTH-1:0] a; output y; assign y = ^a; endmodule");
  ASSERT_EQ(build(source, {"--top", "m", "-D", "WIDTH=4", "-D", "tracks=20"}).err, "");
  EXPECT_EQ(figure("netlist.inputs"), 4);
  const Result misspelt = build(source, {"--top", "m", "-D", "WIDHT=4"});
  EXPECT_EQ(misspelt.status, 0);
  EXPECT_THAT(misspelt.err, HasSubstr("`-D` sets `WIDHT`"));
}

}  // namespace
}  // namespace fabc::test
