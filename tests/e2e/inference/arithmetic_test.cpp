// Which operators take multipliers and carry chains, and which registers take enables and resets.
#include "tests/e2e/inference/inferred.h"

namespace fabc::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class InferredArithmetic : public Inferred {
 protected:
  size_t adders(const std::string& body, const std::string& fabric = kSoc) const {
    return cellsOf<Adder>(read(design(body), fabric)).size();
  }
  std::vector<Product> products(const std::string& body) const {
    return cellsOf<Product>(read(design(body)));
  }
  /// How many flip-flops have a load enable, and how many a synchronous reset.
  static std::pair<int, int> controlsOf(const Netlist& netlist) {
    std::pair<int, int> counts;
    for (const Cell& cell : netlist.cells) {
      counts.first += cell.load != Trigger::None ? 1 : 0;
      counts.second += cell.syncReset != Trigger::None ? 1 : 0;
    }
    return counts;
  }
};

TEST_P(InferredArithmetic, ASumTakesAnAdderForEachBitAndOneForEachCarryThatLogicSees) {
  EXPECT_EQ(adders("assign out = in[3:0] + in[7:4];"), 0);
  EXPECT_EQ(adders("assign out = in[31:0] - in[63:32];"), 32);
  EXPECT_EQ(adders("assign out = in[31:0] + 1;"), 32);
  EXPECT_EQ(adders("assign out = in[10:0] + 5;"), 0);
  EXPECT_EQ(adders("assign out = in[15:0] + in[31:16];"), 17);
  EXPECT_EQ(adders("assign out = in[31:0] + in[63:32] + rst;"), 33);
  EXPECT_EQ(adders("assign out = {in[15:0], 16'b0} + in[63:32];"), 16);
  EXPECT_EQ(adders("assign out = (in[31:0] + in[63:32]) ^ ((in[63:32] + in[31:0]) << 1);"), 32);
}

TEST_P(InferredArithmetic, OnlyAWideComparisonOfTwoSignalsTakesAChain) {
  EXPECT_EQ(adders("assign out = in[15:0] < in[31:16];"), 0);
  EXPECT_EQ(adders("assign out = in[31:0] < 32'd123456789;"), 0);
  const Netlist netlist = expectAsSimulated(
      "assign out = $signed({in[63:36], in[3:0]}) <= $signed({in[63:36] ^ in[9], in[7:4]});");
  EXPECT_EQ(cellsOf<Adder>(netlist).size(), 0);
  EXPECT_EQ(
      cellsOf<Adder>(expectAsSimulated("assign out = $signed(in[31:0]) <= $signed(in[63:32]);"))
          .size(),
      17);
}

TEST_P(InferredArithmetic, ASlowChainIsLeftAlone) {
  const std::string slow = write("slow.fab", R"(import std.fabrics;
    fabric slow extends k6_n10_soc { cluster { carry { ripple_delay = 1 ns; } } })");
  EXPECT_EQ(adders("assign out = in[31:0] + in[63:32];", slow), 0);
}

TEST_P(InferredArithmetic, ProductsAreTrimmedAndSmallOnesStayLogic) {
  EXPECT_THAT(products("assign out = in[3:0] * in[7:4];"), IsEmpty());
  EXPECT_THAT(products("assign out = in[15:0] * 10;"), IsEmpty());
  EXPECT_THAT(products("assign out = {in[11:0], 3'b0} * in[31:16];"), ElementsAre(Product{12, 16}));
  const Netlist netlist = expectAsSimulated(R"(
    wire [31:0] a = {{20{in[11]}}, in[11:0]}, b = {{16{in[31]}}, in[31:16]};
    assign out = in[63:32] - a * b;)");
  EXPECT_THAT(cellsOf<Product>(netlist), ElementsAre(Product{12, 16, true, true}));
}

TEST_P(InferredArithmetic, AttributesOfOperatorsWiresAndModulesOverrideTheChoice) {
  EXPECT_EQ(products("assign out = in[3:0] * (* use_dsp = \"yes\" *) in[7:4] + rst;").size(), 1);
  EXPECT_EQ(products(R"((* use_dsp = "no" *) reg [31:0] p; assign out = p;
    always @(posedge clk) if (rst) p <= in[15:0] * in[31:16];)")
                .size(),
            0);
  EXPECT_EQ(adders("(* use_carry *) wire [3:0] s = in[3:0] + in[7:4]; assign out = s;"), 4);
  EXPECT_EQ(adders(R"(inner u(in[31:0], in[63:32], out); endmodule
    (* use_carry = 0 *) module inner(input [31:0] a, b, output [31:0] s); assign s = a + b;)"),
            0);
}

TEST_P(InferredArithmetic, ProductsSpillWhenAFixedFabricRunsOut) {
  const Netlist netlist =
      expectAsSimulated("assign out = (in[19:0] * in[39:20]) ^ (in[48:40] * in[57:49]);",
                        "k6_n10_soc(size = (7, 7))");
  EXPECT_THAT(cellsOf<Product>(netlist), ElementsAre(Product{20, 20}));
  EXPECT_THAT(netlist.remarks,
              ElementsAre("1 of 2 products spilled into logic, since the fabric has 1 multiplier"));
}

TEST_P(InferredArithmetic, ALoopThroughAChainIsAnErrorAtItsLine) {
  expectError("\nwire [31:0] s = s + in[31:0]; // HERE\nassign out = s;", "combinational-loop",
              "`out[0]` -> `out[0]`");
}

TEST_P(InferredArithmetic, ACounterNeedsNoLutForItsEnableAndItsReset) {
  const Netlist netlist = expectAsSimulated(R"(reg [15:0] n = 0; assign out = n;
    always @(posedge clk) if (rst) n <= 16'hfff0; else if (in[0]) n <= n + 1;)");
  EXPECT_EQ(controlsOf(netlist), std::pair(16, 16));
  EXPECT_LE(figure("netlist.luts"), 3);
}

TEST_P(InferredArithmetic, OnlySignalsThatManyFlipFlopsShareBecomeControls) {
  const Netlist netlist = expectAsSimulated(R"(reg [3:0] a = 0, b = 0, c = 0; reg [7:0] d = 0;
    assign out = {a, b, c, d};
    always @(posedge clk) begin
      if (in[60]) begin a <= in[3:0]; b <= b ^ in[7:4]; end
      if (in[61]) c <= in[11:8];
      if (!rst) case (in[63:62]) 0: d <= in[23:16]; 1: d <= d >> 1; 2: d <= ~d; endcase
      else d <= 8'h81;
    end)");
  EXPECT_EQ(controlsOf(netlist), std::pair(16, 8));
}

TEST_P(InferredArithmetic, AFabricWithoutTheHardwareGetsPlainLogic) {
  EXPECT_FALSE(read(design(R"((* ram_style = "block" *) reg [15:0] m [0:63];
    (* use_dsp, use_carry *) reg [31:0] q; assign out = q;
    always @(posedge clk) if (in[63]) begin m[in[5:0]] <= q; q <= q + m[in[11:6]] * in[31:16]; end)"),
                    "k6_n10")
                   .usesHardware());
}

RUN_UNDER_EACH_YOSYS(InferredArithmetic);

}  // namespace
}  // namespace fabc::test
