// Memories and conditional assignments in the language, which infers as Verilog does.
#include "tests/e2e/inference/inferred.h"

namespace fabc::test {
namespace {

class LanguageMemories : public Inferred {
 protected:
  static std::string text(const std::string& body) {
    return concat("netlist t { clock clk; input other, rst, in[64]; output out[32];\n", body,
                  "\n}\ndesign d { netlist = t; }\n");
  }
  std::string netlist(const std::string& body) const { return write("t.fab", text(body)); }
  void refuses(const std::string& body, const char* code, const char* mentions) const {
    expectErrorIn("t.fab", text(body + " // HERE"), code, mentions);
  }
};

TEST_P(LanguageMemories, AreRamWhereTheFabricHasItAndLogicElsewhere) {
  const std::string input = netlist(R"(memory m[16][16] on clk = [1, 0xbeef, 3];
    wire at[4] = in[3:0];
    m[at][7:0] <= in[23:16] if in[60];
    m[at][15:8] <= in[31:24] if in[61];
    reg q[16] on clk = 0;
    q <= m[in[7:4]] if in[62];
    out = q;)");
  const std::string reference = R"(reg [15:0] m [0:15], q = 0; integer i; assign out = q;
    initial begin for (i = 0; i < 16; i = i + 1) m[i] = 0; m[0] = 1; m[1] = 16'hbeef; m[2] = 3; end
    always @(posedge clk) begin
      if (in[60]) m[in[3:0]][7:0] <= in[23:16];
      if (in[61]) m[in[3:0]][15:8] <= in[31:24];
      if (in[62]) q <= m[in[7:4]];
    end)";
  const Netlist onSoc = expectSameAs(input, reference);
  EXPECT_EQ(cellsOf<Memory>(onSoc).size(), 1);
  EXPECT_EQ(onSoc.count(CellKind::FlipFlop), 0);
  EXPECT_EQ(expectSameAs(input, reference, "k6_n10").count(CellKind::FlipFlop), 16 * 17);
}

TEST_P(LanguageMemories, TakeContentsFromAFileAndReadZeroPastTheEnd) {
  write("words.hex", "// squares\n0 1 4\n9 10 19 // six\n");
  const Netlist rom = expectSameAs(netlist(R"(memory(ram) m[6][8] = "words.hex";
    reg at[3] on falling clk = 2; at <= in[2:0]; out = m[at];)"),
                                   R"(reg [2:0] at = 2; always @(negedge clk) at <= in[2:0];
    assign out = at < 6 ? at * at : 0;)");
  EXPECT_EQ(cellsOf<Memory>(rom).size(), 1);
}

TEST_P(LanguageMemories, ArithmeticAndRegistersTakeTheHardwareToo) {
  const Netlist mac = expectSameAs(netlist(R"(reg sum[32] on clk = 0; out = sum;
    sum <= (rst ? 0 : sum + in[15:0] * in[31:16]) if in[60] || rst;)"),
                                   R"(reg [31:0] sum = 0; assign out = sum;
    always @(posedge clk) if (rst) sum <= 0; else if (in[60]) sum <= sum + in[15:0] * in[31:16];)");
  EXPECT_EQ(cellsOf<Product>(mac).size(), 1);
  EXPECT_EQ(cellsOf<Adder>(mac).size(), 32);
  EXPECT_EQ(llvm::count_if(mac.cells, [](const Cell& cell) { return cell.load != Trigger::None; }),
            32);
}

TEST_P(LanguageMemories, MemoryAndInoutAreStillNames) {
  EXPECT_EQ(fabc({"check", netlist("wire memory[32], inout; inout = rst; memory = in[31:0] ^ inout;"
                                   "out = memory;")})
                .err,
            "");
}

TEST_P(LanguageMemories, MistakesAreErrorsAtTheirLines) {
  refuses("memroy m[4][4] on clk;", "syntax", "`memory`");
  refuses("memory m[4] on clk;", "wrong-width", "[words][bits]");
  refuses("memory m[4][4];", "missing", "needs a clock");
  refuses("memory(fast) m[4][4] on clk;", "wrong-type", "`memory(ram)`");
  refuses("memory m[2][4] = [1, 2, 3];", "wrong-width", "2 words");
  refuses("memory m[2][4] = [16];", "wrong-width", "4 bits");
  refuses("memory m[2][4] = [in[3:0]];", "wrong-type", "compile time");
  refuses("memory m[2][4] = \"none.hex\";", "cannot-read", "none.hex");
  refuses("memory m[2][4] = 1; m[rst] <= 2;", "not-assignable", "can only be read");
  refuses("memory m[2][4] on clk; m[rst] = 2;", "not-assignable", "`<=`");
  refuses("memory m[2][4] on clk; out = m;", "wrong-type", "one word");
  refuses("memory m[2][4] on clk; out = m[2];", "out-of-range", "address");
  refuses("memory(ram) m[2][4] on clk; m[rst] <= 1; out = m[other];", "unsupported-cell",
          "cannot be RAM");
  refuses("out = 1 if rst;", "not-assignable", "at all times");
  refuses("inout p; p = 1; p = 0 if rst;", "two-drivers", "`if`");
}

TEST_P(LanguageMemories, TheGuidesExamplesBuild) {
  const Words examples = fencedBlocks("docs/guide/hard-blocks.md", "fab");
  for (const std::string& example : examples) {
    EXPECT_EQ(build(write("example.fab", example)).err, "");
    EXPECT_EQ(figure("netlist.rams"), 1);
  }
  EXPECT_EQ(examples.size(), 1);
}

INSTANTIATE_TEST_SUITE_P(Yosys, LanguageMemories, ::testing::Values(false));

}  // namespace
}  // namespace fabc::test
