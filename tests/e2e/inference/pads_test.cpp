// Ports that can let go of their pads, from Verilog and from the language.
#include "tests/e2e/inference/inferred.h"

namespace fabc::test {
namespace {

class TwoWayPads : public Inferred {
 protected:
  static constexpr const char* kPorts =
      "module t(input clk, input [7:0] in, inout [1:0] pad, output [1:0] out);\n";

  /// `input` is built in place of the reference, if it is given.
  void expectOnPads(const std::string& reference, const std::string& input = "") const {
    const std::string source = write("t.v", concat(kPorts, reference, "\nendmodule\n"));
    const std::string expected = simulate(source, kPadTestbench);
    EXPECT_EQ(llvm::count(expected, '\n'), 200);
    EXPECT_EQ(expected.find_first_of("xX"), std::string::npos) << reference;
    EXPECT_EQ(simulateBitstream(input.empty() ? source : input, kPadTestbench, {"--fabric", kSoc}),
              expected)
        << reference;
  }

  // The board drives each pad weakly, so a pad that lets go follows it.
  static constexpr const char* kPadTestbench = R"(module tb;
    reg clk; reg [7:0] in = 0; reg [1:0] board = 0; wire [1:0] pad, out; integer seed = 7;
    assign (weak0, weak1) pad = board;
    t under_test(.clk(clk), .in(in), .pad(pad), .out(out));
    initial repeat (100) begin
      #1 clk = 0; in = $random(seed); board = $random(seed);
      #1 $display("%b %b", pad, out); clk = 1;
      #1 board = ~board;
      #1 $display("%b %b", pad, out);
    end
  endmodule)";
};

TEST_P(TwoWayPads, AnOpenDrainPadReadsWhatTheBoardDrives) {
  expectOnPads(R"(reg seen = 0; assign out = {seen, pad[1]};
    assign pad[0] = in[0] ? 1'b0 : 1'bz;
    always @(posedge clk) seen <= pad[0];)");
}

TEST_P(TwoWayPads, DriversInSeveralInstancesShareAPad) {
  expectOnPads(R"(driver a(pad, in[0] & in[1], in[3:2], out);
    driver b(pad, in[0] & !in[1], in[5:4], ); endmodule
    module driver(inout [1:0] p, input on, input [1:0] v, output [1:0] seen);
    assign p = on ? v : 2'bz, seen = p;)");
}

TEST_P(TwoWayPads, AnOutputMayFloatAndAPadMayAlwaysDrive) {
  expectOnPads(R"(reg r = 0; always @(posedge clk) r <= r ^ in[3];
    assign pad = {in[4], r}, out[1] = pad[0];
    bufif0 gate(out[0], in[1], in[0]);)");
}

TEST_P(TwoWayPads, ARegisterThatHoldsAZLetsGo) {
  expectOnPads(R"(reg [1:0] r = 2'b01; assign pad = r, out = in[7:6];
    always @(posedge clk) if (in[0]) r <= in[1] ? in[3:2] : 2'bz;)");
}

TEST_P(TwoWayPads, TheLanguageDrivesThemThroughInstances) {
  expectOnPads(
      "assign pad[0] = in[0] ? 1'b0 : 1'bz, pad[1] = in[1] ? in[2] : in[3] ? in[4] : 1'bz;"
      "assign out = ~pad;",
      write("t.fab",
            R"(netlist Drain { inout line; input pull; output seen = !line; line = 0 if pull; }
    netlist t {
      clock clk; input in[8]; inout pad[2]; output out[2];
      u: Drain(line = pad[0], pull = in[0], seen = out[0]);
      pad[1] = in[2] if in[1];
      pad[1] = in[4] if !in[1] && in[3];
      out[1] = !pad[1];
    }
    design t_on_pads { netlist = t; })"));
}

TEST_P(TwoWayPads, OtherFabricsPointToOneThatHasThem) {
  expectErrorIn("t.v", "module t(input a,\ninout p); // HERE\nassign p = a; endmodule",
                "unsupported-cell", "`k6_n10_soc`", "k6_n10");
  expectErrorIn("t.v",
                "module t(input a, output p);\nassign p = a ? 1'b0 : 1'bz; // HERE\nendmodule",
                "unsupported-cell", "`k6_n10_soc`", "k6_n10");
  expectErrorIn("t.fab",
                "netlist N { input a;\ninout p; // HERE\np = 0 if a; }\ndesign d { netlist = N; }",
                "unsupported-cell", "`k6_n10_soc`", "k6_n10");
}

TEST_P(TwoWayPads, TwoFirmDriversAreAnError) {
  expectErrorIn("t.v",
                "module t(input a, b,\ninout p); // HERE\nassign p = a & b, p = a | b; endmodule",
                "two-drivers", "`p`");
}

RUN_UNDER_EACH_YOSYS(TwoWayPads);

}  // namespace
}  // namespace fabc::test
