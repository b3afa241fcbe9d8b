#include "backends/verilog/verilog_model.h"
#include "tests/support/hardware.h"

namespace fabc::test {
namespace {

class DecodedVerilog : public Hardware {
 protected:
  std::string decode(const std::string& input, const Words& options = {}) const {
    EXPECT_EQ(build(input, options).status, 0);
    const Result result = fabc({"decode", path("out"), "-o", path("out/decoded.v")});
    EXPECT_EQ(result.status, 0) << result.err;
    return readFile(path("out/decoded.v"));
  }

  std::string simulated(const std::string& design, std::string_view bench) const {
    write("out/tb.v", bench);
    compileSimulation({"tb.v", design});
    return simulate();
  }

  /// Icarus must print the same for the source and for its bitstream.
  void expectAlike(std::string_view source, std::string_view bench,
                   const Words& options = {}) const {
    decode(write("t.v", source), options);
    const std::string expected = simulated("../t.v", bench);
    EXPECT_GT(expected.size(), 100U);
    EXPECT_EQ(simulated("decoded.v", bench), expected);
  }
};

TEST_F(DecodedVerilog, HasTheSourcesPortsByPositionAndByName) {
  expectAlike(R"(
module t(y, a, \odd[1] , one, up, \odd[0] , unread, low, state0);
  input [1:0] unread;
  input \odd[0] , \odd[1] ;
  input [7:4] a;
  input [0:2] up;
  input [3:3] one;
  output [1:-2] y;
  output [-1:1] low;
  output state0;
  assign y = a + up, low = {up[0], a[4], 1'b1}, state0 = \odd[0] & ~\odd[1] ^ one;
endmodule
)",
              R"(
module tb;
  reg [9:0] v;
  wire [7:0] p, n;
  t first(p[3:0], v[3:0], v[4], v[5], v[8:6], v[9], 2'b0, p[6:4], p[7]);
  t second(.a(v[3:0]), .\odd[1] (v[4]), .one(v[5]), .up(v[8:6]), .\odd[0] (v[9]), .unread(2'b0),
           .y(n[3:0]), .low(n[6:4]), .state0(n[7]));
  initial for (int i = 0; i < 1024; i++) begin
    v = i;
    #1 $display(p, n, first.y[-2], first.low[-1], first.up[0], first.a[7]);
  end
endmodule
)");
}

TEST_F(DecodedVerilog, DerivedClocksSampleAsInTheSourceAndIgnoreGlitches) {
  expectAlike(R"(
module t(input clk, en, input [3:0] d, output reg [3:0] count, gated, late, fell);
  initial {count, gated, late, fell} = 0;
  reg half = 0;
  wire g = clk & en;
  always @(posedge clk) begin count <= count + 1; half <= ~half; end
  always @(posedge g) gated <= count ^ d;
  always @(posedge half) late <= late + count;
  always @(negedge clk) if (en) fell <= fell + late;
endmodule
)",
              R"(
module tb;
  reg clk = 0, en = 0;
  reg [3:0] d = 0;
  wire [15:0] q;
  t dut(clk, en, d, q[3:0], q[7:4], q[11:8], q[15:12]);
  initial repeat (200) begin
    #1 {en, d} = $random;
    #1 clk = 1;
    #1 clk = 0;
    #1 $display(q);
  end
endmodule
)");
}

TEST_F(DecodedVerilog, AResetMadeByLogicSeesNoGlitch) {
  expectAlike(R"(
module t(input clk, output reg [7:0] count = 0, output reg [3:0] since = 5);
  wire clear = count == 8'd127 || count == 8'd14;
  always @(posedge clk) count <= count + 3;
  always @(posedge clk or posedge clear) if (clear) since <= 4'd9; else since <= since + 1;
endmodule
)",
              R"(
module tb;
  reg clk = 0;
  wire [11:0] q;
  t dut(clk, q[7:0], q[11:8]);
  initial repeat (300) begin #1 clk = 1; #1 clk = 0; $display(q); end
endmodule
)",
              {"--fabric", "k4_n4"});
}

TEST_F(DecodedVerilog, ResetsActOnTheirLevelFromTimeZero) {
  decode(write("t.blif",
               ".model t\n.inputs c s r d\n.outputs q\n"
               ".subckt $_DFFSR_PPN_ C=c S=s R=r D=d Q=q\n.end\n"));
  EXPECT_EQ(simulated("decoded.v", R"(
module tb;
  reg s = 1, r = 1;
  wire q;
  t dut(1'b0, s, r, 1'b0, q);
  initial begin
    #1 $write(q); r = 0;
    #1 $write(q); r = 1;
    #1 $write(q);
  end
endmodule
)"),
            "101");
}

TEST_F(DecodedVerilog, AnUnknownInputDoesNotSpread) {
  expectAlike(R"(
module t(input clk, load, input [3:0] a, b, output [3:0] y, output reg [3:0] q = 3);
  assign y = load ? a * b : q;
  always @(posedge clk) if (load) q <= a + b;
endmodule
)",
              R"(
module tb;
  reg clk = 0, load = 0;
  reg [3:0] a, b;
  wire [3:0] y, q;
  t dut(clk, load, a, b, y, q);
  initial repeat (50) begin
    #1 load = $random;
    {a, b} = load ? $random : 8'bx;
    #1 clk = 1;
    #1 clk = 0;
    $display(y, q);
  end
endmodule
)");
}

TEST_F(DecodedVerilog, MakesBusesOnlyOfBitsThatAreWhole) {
  const std::string text = decode(write("t.blif", R"(.model t
.inputs a[1] a[0] b[2] b[0] b[1] gap[0] gap[2] n[01] io[0] s s[0] one[5] clock
.outputs io[1] s
.latch a[0] io[1] 0
.end
)"));
  for (const char* port :
       {"input wire [0:1] \\a ", "input wire [2:0] \\b ", "input wire \\gap[2] ",
        "input wire \\n[01] ", "input wire \\io[0] ", "output wire \\io[1] ", "input wire \\s[0] ",
        "input wire [5:5] \\one ", "output wire \\s_0 ", "input wire \\clock_1 )"})
    EXPECT_THAT(text, HasSubstr(port));
  compileSimulation({"decoded.v"});
  yosys("read_verilog out/decoded.v; synth; check -assert; select -assert-count 1 t:$_DFF_P_");
}

TEST_F(DecodedVerilog, AClockGatePassesTheEdgesBeforeWhichItIsEnabled) {
  write("out/decoded.v", verilogModel(gatedRegister(Edge::Falling)));
  EXPECT_EQ(simulated("decoded.v", R"(
module tb;
  reg clk = 1, enable = 0;
  wire q;
  gated dut(clk, enable, 1'b1, q);
  initial begin
    #1 clk = 0; #1 enable = 1; #1 clk = 1; #1 $write(q);
    clk = 0; #1 $write(q);
  end
endmodule
)"),
            "01");
}

TEST_F(DecodedVerilog, RefusesAPortThatTheSymbolsDoNotHave) {
  decode(write("t.v", "module t(output y, input a); assign y = !a; endmodule\n"));
  edit("design.sym", "port a", "port b");
  expectFailure(fabc({"decode", path("out"), "-o", path("t.sv")}), 1, {"design.sym:5:", "`b`"});
}

}  // namespace
}  // namespace fabc::test
