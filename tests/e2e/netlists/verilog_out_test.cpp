#include "backends/common/verilog_text.h"
#include "backends/verilog/verilog_writer.h"
#include "tests/support/hardware.h"

namespace fabc::test {
namespace {

using VerilogOut = Hardware;

// The enable moves in both phases of the clock, and the data with it. A plain AND gate would make
// an edge of its rise, and would cut a pulse short at its fall.
constexpr std::string_view kGateBench = R"(
module tb;
  localparam bit IDLE = @IDLE@;
  reg clk = IDLE, enable = 0, d = 0, expected = 0, open = 0;
  wire q;
  int faults = 0, loads = 0;
  gated dut (.clk(clk), .enable(enable), .d(d), .q(q));

  task automatic phase;
    repeat (3) begin
      #1 {enable, d} = $random;
      #1 if (q !== expected || dut.clock3 !== (open ? clk : IDLE)) faults++;
    end
  endtask

  initial begin
    repeat (100) begin
      phase();
      open = enable;
      if (enable) expected = d;
      loads += enable;
      clk = !IDLE;
      phase();
      clk = IDLE;
    end
    if (faults == 0 && loads > 20 && loads < 80) $display("PASS");
    else $display("FAIL");
  end
endmodule
)";

TEST_F(VerilogOut, AClockGateIsALatchThatPassesWholePulses) {
  for (const Edge edge : {Edge::Rising, Edge::Falling}) {
    write("out/design.v", verilogText(gatedRegister(edge)));
    write("out/tb.v", fillTemplate(kGateBench, {{"IDLE", edge == Edge::Rising ? "0" : "1"}}));
    compileSimulation({"design.v", "tb.v"});
    EXPECT_EQ(verdict(), "PASS");
    EXPECT_EQ(lint({"design.v"}), "");
    yosys("read_verilog out/design.v; synth; check -assert; select -assert-count 1 t:$_DLATCH*");

    edit("design.v", edge == Edge::Rising ? "if (!\\clk )" : "if (\\clk )", "");
    compileSimulation({"design.v", "tb.v"});
    EXPECT_EQ(verdict(), "FAIL");
  }
}

TEST_F(VerilogOut, AGatesLatchTakesNoNameOfTheUsers) {
  Netlist netlist = gatedRegister(Edge::Rising);
  netlist.cells[CellId(1)].name = "gate_latch0";
  netlist.outputs[0].name = "gate_latch1";
  write("out/design.v", verilogText(netlist));
  compileSimulation({"design.v"});
  EXPECT_EQ(lint({"design.v"}), "");
}

TEST_F(VerilogOut, IsCleanWhateverTheSourceLeavesUnread) {
  for (const char* name : {"odd_names", "unused_inputs", "clock_as_data"}) {
    const std::string source = sourcePath(concat("tests/data/netlists/", name, ".blif"));
    ASSERT_EQ(build(source, {"--passes", "", "--emit", "verilog"}).status, 0);
    EXPECT_EQ(lint({"design.v"}), "") << name;
  }
}

TEST(VerilogText, ANameCannotLeaveItsIdentifierCommentOrString) {
  EXPECT_EQ(verilogIdentifier("module"), "\\module ");
  EXPECT_EQ(verilogIdentifier("a b\n`c\"//"), "\\a%20b%0a%60c%22/%2f ");
  EXPECT_EQ(verilogInertText("*/\\\"\n"), "%2a/%5c%22%0a");
}

TEST(VerilogText, ATemplateIsFilledOnce) {
  EXPECT_EQ(fillTemplate("always @(@A@) @B@", {{"A", "@B@"}, {"B", "x"}}), "always @(@B@) x");
  EXPECT_ANY_THROW(fillTemplate("@C@", {{"A", ""}}));
}

}  // namespace
}  // namespace fabc::test
