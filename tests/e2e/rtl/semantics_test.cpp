// What Verilog means once it is built: what Icarus simulates, or an error at its line.
#include "tests/e2e/rtl/simulated.h"

namespace fabc::test {
namespace {

/// Each design here is `t(input clk, input [7:0] in, output [7:0] out)`.
class Semantics : public Simulated {
 protected:
  std::string design(const std::string& body, const std::string& others = "") const {
    return write("t.v", concat("module t(input clk, input [7:0] in, output [7:0] out);\n", body,
                               "\nendmodule\n", others));
  }

  /// `reference` is the body to simulate, where the design itself would show an x.
  void expectSameAs(const std::string& body, const std::string& reference,
                    const Words& options = {}) const {
    const std::string expected = simulate(design(reference), kTestbench);
    EXPECT_EQ(llvm::count(expected, '\n'), 400);
    EXPECT_EQ(expected.find_first_of("xXzZ"), std::string::npos) << reference;
    EXPECT_EQ(simulateBitstream(design(body), kTestbench, options), expected) << body;
  }
  void expectAsSimulated(const std::string& body) const { expectSameAs(body, body); }

  void expectError(const std::string& body, const std::string& code,
                   const std::string& mentions) const {
    expectRefusal(
        "t.v", "module t(input clk, input [7:0] in, output [7:0] out);\n" + body + "\nendmodule\n",
        code, mentions);
  }

  // Between two vectors the inputs go to 0 from the top bit down, so that no two change at once.
  static constexpr const char* kTestbench = R"(module tb;
    reg clk; reg [7:0] in, next; wire [7:0] out; integer seed = 3, i;
    t under_test(clk, in, out);
    initial begin
      #1 in = 0;
      repeat (200) begin
        #1 clk = 0;
        for (i = 7; i >= 0; i = i - 1) #1 in[i] = 0;
        next = $random(seed);
        for (i = 7; i >= 0; i = i - 1) #1 in[i] = next[i];
        #1 $display("%h", out); clk = 1;
        #1 $display("%h", out);
      end
    end
  endmodule)";
};
RUN_UNDER_EACH_YOSYS(Semantics);

TEST_P(Semantics, TheFirstAsynchronousBranchWins) {
  expectAsSimulated(R"(reg [3:0] q = 0; reg [3:0] other = 0; assign out = {other, q};
    always @(posedge in[1] or posedge clk or posedge in[0])
      if (in[0]) q <= 4'b0011; else if (in[1]) q <= 4'b0101; else begin q <= in[7:4]; other <= q; end)");
}

TEST_P(Semantics, AResetMayBeAConditionalExpression) {
  expectAsSimulated(
      "reg [7:0] q = 0; assign out = q; always @(posedge clk or posedge in[0]) q <= in[0] ? 8'h5a "
      ": in;");
  expectAsSimulated(
      "reg q = 0; assign out = q; always @(posedge clk or posedge in[0]) if (in[0]) q <= 0; else q "
      "<= 1;");
}

TEST_P(Semantics, AFileAndAssignmentsFillAMemoryInTheirOrder) {
  write("words.hex", "5\n6\n");
  expectAsSimulated(R"(reg [7:0] m[0:3]; integer i; assign out = m[in[1:0]];
    initial begin
      for (i = 0; i < 4; i = i + 1) m[i] = 15;
      $readmemh("words.hex", m, 0, 1);
      m[1] = 9;
    end)");
  expectError(
      "`define LOAD(memory) $readmemh(\"words.hex\", memory);\nreg [7:0] m[0:1]; // HERE\n"
      "assign out = m[in[0]]; initial begin m[0] = 1; `LOAD(m) end",
      "unsupported-cell", "outside macros");
}

TEST_P(Semantics, TheLastNonBlockingAssignmentWins) {
  expectAsSimulated(R"(reg [1:0] a = 0, \b = 0, c = 0, d; assign out = {a, \b , c, d};
    integer i;
    initial d <= 2;
    task maybe; if (in[2]) c <= in[7:6]; endtask
    function less(input [1:0] x, y); less = x <= y; endfunction
    always @(posedge clk) if (in[0]) begin : named
      if (in[1]) a <= in[7:6]; else \b <= in[5:4];a<=a+1;
      \b <= less(a, c);
      maybe;
      {c[0], d[0]} <= #0 in[4:3];
    end else if (in[1]) for (i = 0; i < 2; i = i + 1) begin
      c[i] <= in[i + 4];
      if (in[2]) c[1 - i] <= in[i + 6];
    end else case (1'b1)
      a <= c: d <= 1;
      default: begin case (a) 1: d <= 3; endcase d[1] <= in[7]; end
    endcase)");
}

TEST_P(Semantics, WhatIsUnsetOrXIs0) {
  write("words.hex", "5\n6\n");
  expectSameAs("reg [7:0] m[0:3]; initial $readmemh(\"words.hex\", m); assign out = m[in[2:0]];",
               "assign out = in[2:0] == 0 ? 5 : in[2:0] == 1 ? 6 : 0;");
  const std::string flags =
      "reg m[0:3]; always @(posedge clk) if (&in[7:4]) m[in[1:0]] <= 1; assign out = m[in[3:2]];";
  expectSameAs(flags, flags + "initial {m[0], m[1], m[2], m[3]} = 0;");
  expectSameAs(
      "reg [7:0] y; assign out = y; always @* case (in[1:0]) 0: y = in; 1: y = ~in; default: y = "
      "'bx; endcase",
      "assign out = in[1] ? 0 : in[0] ? ~in : in;");
  expectSameAs(
      "assign out = {in[7:4] / in[1:0], in[3:0] % in[5:4]};",
      "assign out = {in[1:0] ? in[7:4] / in[1:0] : 4'd0, in[5:4] ? in[3:0] % in[5:4] : 4'd0};");
  expectSameAs("wire [3:0] w = in[3:0]; assign out = w[$signed(in[7:4]) +: 2];",
               "wire [31:0] w = {in[3:0], 8'd0}; assign out = w[$signed(in[7:4]) + 8 +: 2];");
}

TEST_P(Semantics, ASignedValueKeepsItsSignInAPartWrite) {
  expectAsSimulated(
      R"(wire signed [1:0] a = in[7:6], b = in[5:4]; reg [7:0] y; reg less; assign out = y ^ less;
    always @* begin y = 0; y[4 * in[0] +: 4] = a * b; less = in[1] ? y[in[2] +: 2] <= a : 0; end)");
  expectError(
      "wire bus; assign out = bus; bufif1 a(bus, in[1], in[0]);\nnotif0 b(bus, in[2], in[0]); // "
      "HERE",
      "unsupported-cell", "`notif0`");
}

TEST_P(Semantics, AValueIsWidenedToThePartOfAMemoryWordThatItWrites) {
  expectAsSimulated(R"(reg [7:0] m[0:1]; initial {m[0], m[1]} = 0; assign out = m[in[1]];
    wire signed [1:0] a = in[7:6];
    always @(posedge clk) begin
      m[in[0]][2:0] <= in[7:6] + in[5:4];
      if (in[2]) m[in[0]][1 ? 7 : 6 : 3] <= a; else m[in[0]][7:3] <= ~in[7:5];
      if (in[3]) m[!in[0]][4 * in[2] +: 4] <= a * $signed(in[5:4]);
    end)");
}

TEST_P(Semantics, ARegisterThatABusFeedsComparesByItsValue) {
  expectAsSimulated(
      R"(wire [1:0] bus = in[0] ? in[3:2] : 2'bz; assign bus = !in[0] ? in[5:4] : 2'bz;
    reg [1:0] q = 0; always @(posedge clk) q <= bus; assign out = {q === in[7:6], q !== 2'bz};)");
}

TEST_P(Semantics, ARegisterWithAnAsynchronousResetLoadsAWholeBus) {
  expectAsSimulated(R"(wire [1:0] bus; reg [1:0] q = 0; wire on = in[7:5] != 0;
    assign bus = in[0] ? in[2:1] : 'bz; assign bus = !in[0] ? in[4:3] : 'bz;
    always @(posedge clk or negedge on) if (!on) q <= 0; else q <= bus;
    assign out = q + 8'd1;)");
}

TEST_P(Semantics, ACaseOnAConstantMatchesWildcardsBesideABus) {
  expectAsSimulated(R"(parameter P = 6; wire bus; reg [6:0] y;
    assign bus = in[0] ? in[1] : 'bz; assign bus = !in[0] ? in[2] : 'bz;
    always @* casez (P & 3'd7) 3'b101: y = 1; 3'b?10: y = in; default: y = 2; endcase
    assign out = {bus, y};)");
}

TEST_P(Semantics, NoNetIsIdenticalToX) {
  expectAsSimulated(
      "assign out = {in[0] !== 1'bx, in[1] === 1'bx, in[3:2] === 2'b1x, in[4] !== 1'bz};");
}

TEST_P(Semantics, ParallelCaseKeepsItsPriority) {
  expectAsSimulated(R"(reg [7:0] y; assign out = y;
    always @* begin y = 1; (* parallel_case *) case (1'b1) in[0]: y = in; in[1]: y = 8'hf0; endcase end)");
}

TEST_P(Semantics, AnInnerBusIsAMultiplexer) {
  expectAsSimulated("assign out = in[0] ? in : 8'bz; assign out = !in[0] ? ~in : 8'bz;");
  expectAsSimulated(
      "wire bus; bufif1 a(bus, in[1], in[0]); bufif0 b(bus, in[2], in[0]); assign out = bus;");
  expectAsSimulated("wire bus = in[0] ? in[1] : 1'bz; assign out = {bus === 1'bz, bus === 1'b0};");
  const std::string source = design(
      "wire [7:0] bus; driver a(in[0], in, bus); driver b(!in[0], 8'd7, bus); assign out = bus;",
      "module driver(input on, input [7:0] d, inout [7:0] bus); assign bus = on ? d : 8'bz; "
      "endmodule");
  EXPECT_EQ(simulateBitstream(source, kTestbench, {"--top", "t"}), simulate(source, kTestbench));
}

TEST_P(Semantics, AnOutputThatCanFloatIsRefusedAtItsZ) {
  expectError(
      "reg [7:0] y; assign out = y;\nalways @* case (in[1:0])\n0: y = in;\ndefault: y = 8'bz; // "
      "HERE\nendcase",
      "unsupported-cell", "`out`");
  expectError("reg [7:0] q; assign out = q;\nalways @(posedge clk) q <= in[0] ? in : 8'bz; // HERE",
              "unsupported-cell", "can float");
}

TEST_P(Semantics, AMemoryTakesTwoWritePortsOnOneClock) {
  expectAsSimulated(
      R"(reg [3:0] m[0:3]; initial {m[0], m[1], m[2], m[3]} = 0; assign out = m[in[5:4]];
    always @(posedge clk) if (in[6]) m[{1'b0, in[0]}] <= in[3:0];
    always @(posedge clk) if (in[7]) m[{1'b1, in[1]}] <= ~in[3:0];)");
  expectAsSimulated(
      R"(reg [3:0] m[0:3], a = 0, b = 0; initial {m[0], m[1], m[2], m[3]} = 0; assign out = {a, b};
    always @(posedge clk) begin if (in[6]) m[{in[2], in[0]}] = in[5:2]; a = m[{in[2], in[0]}]; end
    always @(posedge clk) begin if (in[7]) m[{!in[2], in[1]}] = ~in[3:0]; b = m[{!in[2], in[1]}]; end)");
  expectError(
      "reg m[0:1]; assign out = m[in[0]];\nalways @(posedge clk) m[in[1]] <= in[2];\n"
      "always @(posedge in[7]) m[in[3]] <= in[4]; // HERE",
      "unsupported-cell", "`m` is written on two clocks");
  expectError(
      "reg [31:0] m[0:1 << 20]; // HERE\nassign out = m[in]; always @(posedge clk) m[~in] <= in;",
      "limit-exceeded", "`m`");
}

TEST_P(Semantics, ALatchAndAnAndGateAClock) {
  expectAsSimulated(R"(reg held, inner; reg [3:0] a = 0, b = 0; assign out = {a, b};
    always @* if (!clk) held = in[0];
    wire gated = clk & held;
    always @* if (!gated) inner = in[1];
    wire twice = inner & gated;
    always @(posedge gated) a <= a + in[7:4];
    always @(posedge twice) b <= b ^ in[7:4];)");
  EXPECT_EQ(figure("pack.global_networks"), 1);
  expectError(
      "reg held; reg q; assign out = q;\nalways @* if (clk) held = in[0]; // HERE\n"
      "wire gated = clk & held; always @(posedge gated) q <= in[1];",
      "unsupported-cell", "`held`");
}

TEST_P(Semantics, EachLatchIsOneErrorUnlessItIsReadAsLogic) {
  const std::string body =
      "reg [6:0] held; reg other; assign out = {other, held};\n"
      "always @* if (in[0]) held = in[7:1];\nalways @* if (!in[0]) other = in[1];";
  const Result refused = build(design(body));
  expectFailure(refused, 1, {"t.v:3:", "`held` is a level", "t.v:4:", "`other` is a level"});
  EXPECT_EQ(llvm::StringRef(refused.err).count("[unsupported-cell]"), 2);
  EXPECT_EQ(
      llvm::StringRef(build(design(body), {"--latches", "logic"}).err).count("[latch-as-logic]"),
      2);
  expectSameAs(body, "assign out = {!in[0] & in[1], in[0] ? in[7:1] : 7'd0};",
               {"--latches", "logic"});
}

TEST_P(Semantics, ALatchThatIsAlwaysOpenIsLogic) {
  expectAsSimulated(R"(reg [3:0] a, b; assign out = {a, b};
    always @* case (in[1:0]) 0: a = 1; 1: a = in[7:4]; 2: a = 3; 3: a = ~in[7:4]; endcase
    always @* begin if (in[2] && in[3]) b = in[7:4]; if (!in[2] || !in[3]) b = 9; end)");
}

TEST_P(Semantics, WordsMayFeedBackWhereNoBitDoes) {
  expectAsSimulated(
      "wire [8:0] c; assign c[0] = in[0]; assign c[8:1] = in ^ c[7:0]; assign out = c[8:1];");
  expectError(
      "wire a, b, c; assign a = ~c, b = ~a, c = ~b; reg q; always @(posedge clk) q <= c; assign "
      "out = q; // HERE",
      "combinational-loop", "`b`");
}

TEST_P(Semantics, OperatorsThatOneChoiceTakesAreShared) {
  const std::string body =
      "assign out = in[0] ? in * {in[3:0], in[7:4]} : ~in * {in[5:0], in[7:6]};";
  expectAsSimulated(body);
  const double shared = figure("netlist.luts");
  ASSERT_EQ(
      build(
          design(
              "wire [7:0] p = in * {in[3:0], in[7:4]}, q = ~in * {in[5:0], in[7:6]}; assign out = "
              "in[0] ? p : q;"))
          .status,
      0);
  EXPECT_LT(shared, figure("netlist.luts"));
  expectAsSimulated(
      "reg [7:0] q = 0; assign out = q; always @(posedge clk) case (in[1:0]) 0: q <= q + in; 1: q "
      "<= q - in; 2: q <= q - 1; endcase");
}

TEST_P(Semantics, PowersNeedAConstant) {
  expectAsSimulated("assign out = (2 ** in[2:0]) ^ (in[6:3] ** 3);");
  expectError("assign out = in[1:0] ** in[3:2]; // HERE", "unsupported-cell",
              "`**` cannot be synthesised");
}

TEST_P(Semantics, WhatNoFlipFlopCanDoIsRefused) {
  expectError(
      "reg q; assign out = q;\nalways @(posedge clk or posedge in[0]) if (in[0]) q <= in[1]; else "
      "q <= in[2]; // HERE",
      "unsupported-cell", "`q` is loaded asynchronously");
  expectError("reg q; assign out = q;\nalways @(posedge clk or negedge in[0]) q <= in[2]; // HERE",
              "unsupported-cell", "`q` changes on several edges");
}

TEST_P(Semantics, KeptThingsStay) {
  ASSERT_EQ(build(design(R"((* keep *) reg a = 0, b = 0, c = 0, unread = 0;
    always @(posedge clk) {a, b, c, unread} <= {4{in[0]}};
    assign out = {8{a & b | b & c | a & c}};)"))
                .err,
            "");
  EXPECT_EQ(figure("netlist.ffs"), 4);
  ASSERT_EQ(
      build(design("(* keep *) wire a = ~in[0]; (* keep *) wire b = ~a; assign out = {8{b}};")).err,
      "");
  EXPECT_EQ(figure("netlist.luts"), 2);
  ASSERT_EQ(build(design("wire [2:0] q; copy u[2:0](clk, in[0], in[1], q); assign out = {8{^q}};",
                         "(* keep_hierarchy *) module copy(input clk, a, b, output reg q);"
                         "always @(posedge clk) q <= a & b; endmodule"),
                  {"--top", "t"})
                .err,
            "");
  EXPECT_EQ(figure("netlist.ffs"), 3);
  EXPECT_EQ(figure("netlist.luts"), 4);
}

TEST_P(Semantics, AnOpenInputDrawsAWarningAtItsInstance) {
  const Result result =
      build(design("assign out[7:1] = 0;\ng u(.a(in[0]), .y(out[0]));",
                   "module g(input a, b, output y); assign y = a | b; endmodule"));
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err,
              ::testing::AllOf(HasSubstr("t.v:3:"), HasSubstr("`u.b` is used but has no driver")));
}

}  // namespace
}  // namespace fabc::test
