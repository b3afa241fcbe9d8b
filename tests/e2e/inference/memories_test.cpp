// Which of Verilog's memories become RAM, and that each keeps its behaviour.
#include "tests/e2e/inference/inferred.h"

namespace fabc::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class InferredMemories : public Inferred {
 protected:
  static constexpr const char* kMemory = R"(reg [15:0] m [0:31]; integer i;
    initial for (i = 0; i < 32; i = i + 1) m[i] = 1234 * i + 77;
    wire [4:0] a = in[4:0], b = in[9:5], c = in[14:10];
    wire [15:0] d = in[31:16], e = in[47:32];
  )";

  /// Expects one RAM cell, and so many flip-flops beside it at most.
  Memory expectRam(const std::string& body, size_t flipFlops) const {
    const Netlist netlist = expectAsSimulated(kMemory + body);
    EXPECT_LE(netlist.count(CellKind::FlipFlop), flipFlops) << body;
    EXPECT_THAT(netlist.remarks, IsEmpty());
    const std::vector<Memory> memories = cellsOf<Memory>(netlist);
    EXPECT_EQ(memories.size(), 1) << body;
    return memories.empty() ? Memory() : memories[0];
  }

  void expectLogic(const std::string& body, const std::string& reason) const {
    const Netlist netlist = read(design(kMemory + body));
    EXPECT_THAT(cellsOf<Memory>(netlist), IsEmpty());
    EXPECT_THAT(netlist.remarks, ElementsAre(HasSubstr(reason)));
  }

  static constexpr const char* kThreeWrites = R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) begin
      q <= m[a];
      if (in[60]) m[a] <= d;
      if (in[61]) m[b] <= e;
      if (in[62]) m[c] <= ~d; // HERE
    end)";
};

TEST_P(InferredMemories, ARegisterAfterTheReadGoesIntoTheRamWithItsEnable) {
  const Memory ram = expectRam(R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) begin if (in[60]) m[a] <= d; if (in[61]) q <= m[b]; end)",
                               0);
  EXPECT_EQ(ram.words, 32);
  EXPECT_EQ(ram.lane, 16);
}

TEST_P(InferredMemories, AResetAndAnInitialValueTakeAFewFlipFlops) {
  expectRam(R"(reg [15:0] q = 16'h1234; assign out = q;
    always @(posedge clk) if (in[60]) m[a] <= d;
    always @(posedge clk or posedge rst) if (rst) q <= 16'h1234; else if (in[61]) q <= m[b];)",
            1);
  expectRam(R"(reg [15:0] q = 16'h00ff; assign out = q;
    always @(posedge clk) begin if (in[60]) m[a] <= d; q <= rst ? 16'h0f0f : m[b]; end)",
            3);
}

TEST_P(InferredMemories, APortMayShowWhatItWritesOrKeepItsOutput) {
  expectRam(R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) if (in[60]) begin m[a] <= d; q <= d; end else q <= m[a];)",
            17);
  expectRam(R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) if (in[60]) m[a] <= d; else q <= m[a];)",
            0);
}

TEST_P(InferredMemories, ARegisteredAddressShowsNewData) {
  const Memory ram = expectRam(R"(reg [4:0] at = 3; assign out = m[at];
    always @(posedge clk) begin if (in[60]) m[a] <= d; if (in[61]) at <= b; end)",
                               6);
  EXPECT_TRUE(llvm::any_of(ram.accesses, [](const Memory::Access& a) { return a.showsNew; }));
}

TEST_P(InferredMemories, AnAddressWithAnAsynchronousResetKeepsACopyOfOneWord) {
  expectRam(R"(reg [4:0] at = 0; assign out = m[at];
    always @(posedge clk) if (in[60]) m[a & 5'd7] <= d;
    always @(posedge clk or posedge rst) if (rst) at <= 2; else if (in[61]) at <= at + 1;)",
            5 + 16 + 2);
}

TEST_P(InferredMemories, PartsOfAWordAreLanesOfOnePort) {
  const Memory ram = expectRam(R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) begin
      if (in[60]) m[a][7:0] <= d[7:0];
      if (in[61]) m[a][15:8] <= d[15:8];
      q <= m[b];
    end)",
                               0);
  EXPECT_EQ(ram.lane, 8);
  EXPECT_EQ(ram.accesses.size(), 2);
  EXPECT_EQ(figure("netlist.rams"), 1);
}

TEST_P(InferredMemories, WritesThatExcludeEachOtherShareAPort) {
  expectRam(R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) begin
      case (in[61:60]) 0: m[a] <= d; 1: m[b] <= e; 2: m[c] <= ~d; endcase
      q <= m[in[55:51]];
    end)",
            0);
}

TEST_P(InferredMemories, EachPortMayHaveItsOwnClock) {
  expectRam(R"(reg [15:0] p = 0, q = 0; assign out = {p, q};
    always @(posedge clk) begin if (in[60]) m[a] <= d; p <= m[a]; end
    always @(posedge other) begin if (in[61]) m[b] <= e; q <= m[b]; end)",
            0);
}

TEST_P(InferredMemories, AGatedClockIsAWriteEnable) {
  expectRam(R"(reg [15:0] q = 0; assign out = q;
    reg open = 0; always @* if (!clk) open = in[60];
    wire gated = clk & open;
    always @(posedge gated) m[a] <= d;
    always @(posedge other) q <= m[b];)",
            0);
}

TEST_P(InferredMemories, TriStatesElsewhereChangeNothing) {
  const Memory ram = expectRam(R"(reg [15:0] q = 0; wire bus;
    assign bus = in[62] ? in[63] : 1'bz, bus = in[62] ? 1'bz : in[59], out = {bus, q};
    always @(posedge clk) if (in[58]) begin
      if (in[60]) m[a][7:0] <= d[7:0];
      if (in[61]) m[a][15:8] <= d[15:8];
      q <= m[a];
    end)",
                               0);
  EXPECT_EQ(ram.accesses.size(), 2);
}

TEST_P(InferredMemories, ALargeTableIsARom) {
  const Netlist netlist = expectAsSimulated(R"(reg [31:0] m [0:511]; integer i;
    initial for (i = 0; i < 512; i = i + 1) m[i] = i * i * i * 7919 + i * 1000003;
    reg [31:0] q = 0; assign out = q ^ m[5];
    always @(posedge clk) q <= m[in[8:0]];)");
  EXPECT_EQ(cellsOf<Memory>(netlist).size(), 1);
  EXPECT_EQ(netlist.count(CellKind::FlipFlop), 0);
}

TEST_P(InferredMemories, VtrsRamsAreRam) {
  const Netlist netlist = read(design(R"(wire [7:0] x, y, z; assign out = {x, y, z};
    single_port_ram one(.clk(clk), .addr(in[7:0]), .data(in[15:8]), .we(in[60]), .out(x));
    dual_port_ram two(.clk(clk), .addr1(in[7:0]), .addr2(in[23:16]), .data1(in[15:8]),
                      .data2(in[31:24]), .we1(in[61]), .we2(in[62]), .out1(y), .out2(z));)"));
  EXPECT_EQ(cellsOf<Memory>(netlist).size(), 2);
  EXPECT_EQ(netlist.count(CellKind::FlipFlop), 0);
}

TEST_P(InferredMemories, WhatNoRamCanHoldIsLogicAndARemarkSaysWhy) {
  expectLogic("assign out = m[b]; always @(posedge clk) m[a] <= d;", "has no register");
  expectLogic(kThreeWrites, "more than the RAM's 2 ports");
  expectLogic(R"(reg [15:0] q = 0; assign out = q;
    always @(posedge clk) begin m[a] = d; q <= m[b]; end)",
              "Yosys makes registers");
}

TEST_P(InferredMemories, WhatLogicCannotHoldEitherIsAnErrorAtItsLine) {
  expectError(concat(kMemory, R"(assign out = m[c]; always @(posedge clk) m[a] <= d;
    always @(negedge clk) m[b] <= e; // HERE)"),
              "unsupported-cell", "it cannot be RAM: a read has no register");
}

TEST_P(InferredMemories, AttributesOverrideTheChoice) {
  const auto rams = [&](const std::string& attribute, int words) {
    return cellsOf<Memory>(read(design(concat(attribute, " reg [7:0] m [0:", words - 1, R"(];
      reg [7:0] q; assign out = q;
      always @(posedge clk) begin m[in[7:0]] <= in[15:8]; q <= m[in[23:16]]; end)"))))
        .size();
  };
  EXPECT_EQ(rams("", 4), 0);
  EXPECT_EQ(rams("", 64), 1);
  EXPECT_EQ(rams("(* ram_style = \"block\" *)", 4), 1);
  EXPECT_EQ(rams("(* ramstyle = \"no_rw_check, M9K\" *)", 4), 1);
  EXPECT_EQ(rams("(* ram_style = \"distributed\" *)", 64), 0);
  EXPECT_EQ(rams("(* ram_style = \"blokc\" *)", 64), 1);
  EXPECT_THAT(fabc({"check", path("t.v"), "--fabric", kSoc}).err, HasSubstr("[no-effect]"));
  const std::string demanded = concat("(* ram_style = \"block\" *) ", kMemory);
  expectError(demanded + kThreeWrites, "unsupported-cell", "cannot be RAM");
  expectError("/* HERE */ " + demanded + R"(reg [15:0] q; assign out = q;
    always @(posedge clk) begin m[a] = d; q <= m[b]; end)",
              "unsupported-cell", "Yosys makes registers");
}

TEST_P(InferredMemories, TheLargestTakesTheOnlyRamOfAFixedFabric) {
  const Netlist netlist = read(design(concat(kMemory, R"(reg [15:0] big [0:63], p, q;
    assign out = {p, q};
    always @(posedge clk) begin m[a] <= d; big[in[5:0]] <= e; p <= m[b]; q <= big[in[11:6]]; end)")),
                               "k6_n10_soc(size = (9, 9))");
  ASSERT_EQ(cellsOf<Memory>(netlist).size(), 1);
  EXPECT_EQ(cellsOf<Memory>(netlist)[0].words, 64);
  EXPECT_THAT(netlist.remarks,
              ElementsAre("memory `m` (32 x 16) is in logic: it needs 1 RAM block, and the fabric "
                          "has 0 left"));
}

TEST_P(InferredMemories, ALoopThroughAReadIsAnError) {
  expectError(concat(kMemory, R"(always @(posedge clk) m[a] <= d;
    wire [15:0] next = m[next[4:0]]; assign out = next; // HERE)"),
              "combinational-loop", "next");
}

RUN_UNDER_EACH_YOSYS(InferredMemories);

}  // namespace
}  // namespace fabc::test
