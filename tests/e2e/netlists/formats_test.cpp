// The readers other than BLIF's, asynchronous resets, and the writers.
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

constexpr std::string_view kRtl =
    R"(module leaf #(parameter W = 2) (input [W-1:0] x, output [W-1:0] y);
  assign y = ~x + 1;
endmodule
module top (input clk, en, input [5:2] a, input [0:2] b, output reg [3:0] q = 4'b0110, output [6:0] p,
            output same, one, output [3:0] m);
  wire [3:0] n;
  reg [3:0] memory [0:1];
  initial begin memory[0] = 3; memory[1] = 9; end
  leaf #(4) u (.x(a), .y(n));
  always @(posedge clk) if (en) begin q <= q ^ n; memory[b[0]] <= q; end
  assign p = a * b, same = en, one = 1, m = memory[b[2]];
endmodule
)";

class Formats : public Sandbox {
 protected:
  /// Yosys's own reading of `kRtl`, as BLIF that ABC can compare.
  std::string reference() {
    write("top.v", kRtl);
    yosys("read_verilog top.v; synth -flatten -top top; dffunmap; write_blif gold.blif");
    return path("gold.blif");
  }

  std::string emitted(const std::string& source, std::vector<std::string> options = {}) {
    options.insert(options.end(), {"--passes", "map, verify", "--emit", "blif"});
    EXPECT_EQ(build(source, options).err, "");
    return path("out/design.blif");
  }
};

TEST_F(Formats, VerilogBuildsWithMemoriesAndMultipliers) {
  const std::string gold = reference();
  EXPECT_TRUE(abcFindsEqual(gold, buildAndDecode(path("top.v"), {"--top", "top"})));
}

TEST_F(Formats, YosysJsonAsGatesLutsOrAHierarchy) {
  const std::string gold = reference();
  for (const char* script :
       {"synth -flatten -top top; write_json",
        "synth -flatten -lut 4 -top top; write_json -compat-int", "synth -top top; write_json"}) {
    yosys(concat("read_verilog top.v; ", script, " in.json"));
    EXPECT_TRUE(abcFindsEqual(gold, buildAndDecode(path("in.json"), {"--fabric", "k4_n4"})))
        << script;
    EXPECT_EQ(figureText("map.kept_structure"),
              std::string(script).find("-lut") != std::string::npos ? "true" : "false");
  }
  yosys("read_verilog top.v; hierarchy -top top; proc; write_json words.json");
  EXPECT_TRUE(abcFindsEqual(gold, buildAndDecode(path("words.json"))));
  expectRefusal("in.json", "{\"modules\": {\n\"HERE\": {\"ports\": [", "syntax");
  expectRefusal("in.json", "{\"HERE\": " + std::string(100000, '['), "limit-exceeded");
}

TEST_F(Formats, VerilogTakesFilesIncludesAndDefinesAsData) {
  const std::string odd = "caf\xc3\xa9; shell touch hit; \"x\" #";
  write(odd + "/inc/width.svh", "`define W (`BASE + 1)\n");
  write(odd + "/" + odd + ".SV",
        "\xef\xbb\xbf`include \"width.svh\"\r\nmodule top(input logic [`W-1:0] a, output logic y); "
        "part p(a[0], y); endmodule");
  write("-part.v", "module part(input a, output y); assign y = !a; endmodule");
  ASSERT_EQ(build(path(odd + "/" + odd + ".SV"),
                  {path("-part.v"), "-I", path(odd + "/inc"), "-D", "BASE=3'd4", "--top", "top"})
                .err,
            "");
  EXPECT_EQ(figure("netlist.inputs"), 5);
  EXPECT_EQ(build(path("-part.v"), {"--top", "part; shell touch hit"}).status, 1);
  EXPECT_FALSE(exists(path("hit")) || exists(path(odd + "/hit")));
  write("inc/w.vh", "`define W `BASE\n");
  write("t.v", "`include \"w.vh\"\nmodule t(input [`W:0] a, output y); assign y = ^a; endmodule");
  ASSERT_EQ(
      build(
          write(
              "in.fab",
              R"(design d { netlist = load("t.v", top = "t", include = ["inc"], define = ["BASE=6"]); })"))
          .err,
      "");
  EXPECT_EQ(figure("netlist.inputs"), 7);
}

TEST_F(Formats, VerilogRegistersStartAt0AndParametersCanBeSet) {
  write("w.vh", "\xef\xbb\xbf`define ONE 1'b1\n");
  const std::string source =
      write("in.v",
            "`include \"w.vh\"\nmodule t #(parameter W = 2) (input c, output reg [W-1:0] q); "
            "always @(posedge c) q <= {q, `ONE}; endmodule");
  ASSERT_EQ(build(source, {"--top", "t", "-D", "W=4"}).err, "");
  EXPECT_EQ(figure("netlist.ffs"), 4);
  EXPECT_THAT(build(source, {"--top", "t", "-D", "W=4; shell"}).err, HasSubstr("[cannot-obey]"));
}

TEST_F(Formats, YosysErrorsComeBackWithTheirFileAndLine) {
  expectRefusal("in.v", "module m(input a);\n  assign = ; // HERE\nendmodule\n", "yosys-error");
  expectRefusal(
      "in.v", "module m(input e, d, output reg q);\n  always @* if (e) q = d; // HERE\nendmodule\n",
      "unsupported-cell");
  expectRefusal("in.v", "module m(input a,\n inout p); // HERE\nassign p = a; endmodule\n",
                "unsupported-cell");
  expectRefusal("in.v", "// HERE", "missing");
  expectRefusal(
      "in.v",
      "module m(input a, b,\n output y); // HERE\nassign y = a & b; assign y = 0; endmodule",
      "two-drivers");
  expectRefusal("in.v", "module m(input a, output y);\n absent u(a, y); // HERE\nendmodule",
                "yosys-error");
  expectRefusal("in.v", "module m(input a, output y); m u(a, y); endmodule // HERE", "yosys-error",
                "itself");
  EXPECT_THAT(build(write("in.v", "module m(output y); wire w; assign y = ~w; endmodule")).err,
              HasSubstr("[yosys-warning]"));
  const Result missing = run({"env", "PATH=/nowhere", programPath(), "build", "in.v"});
  EXPECT_EQ(missing.status, 1);
  EXPECT_THAT(missing.err, HasSubstr("apt-get install yosys` [yosys-missing]"));
}

TEST_F(Formats, AsynchronousSetsAndResetsAreProvedByYosys) {
  std::string text = ".model m\n.inputs c d e r s\n";
  int count = 0;
  for (const auto& [type, pins] : {std::pair{"DFF_PN0", ""},
                                   {"DFF_PP1", ""},
                                   {"DFF_PP0", ""},
                                   {"DFFE_PN1N", " E=e"},
                                   {"DFFSR_PNP", " S=s"},
                                   {"DFFSRE_PPNP", " S=s E=e"}}) {
    text +=
        concat(".outputs q", count, "\n.subckt $_", type, "_ C=c D=d R=r Q=q", count, pins, '\n');
    ++count;
  }
  const std::string source =
      write("in.blif", text + ".outputs z\n.subckt $_DFF_PP0_ C=c D=d R=q0 Q=z\n.end\n");
  buildAndDecode(source, {"--fabric", "k4_n4", "--emit", "verilog"});
  for (const char* read : {"read_blif decoded.blif", "read_verilog out/design.v; proc"}) {
    yosys(concat("read_blif in.blif; rename m gold; ", read,
                 "; async2sync; miter -equiv -flatten -make_assert gold m both; "
                 "sat -verify -prove-asserts -set-init-zero -seq 6 both"));
  }
  const Result refused = build(
      source,
      {"--fabric",
       write("f.fab",
             "import std.fabrics; fabric F extends k4_n4 { cluster { async_reset = false; } }")});
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, ::testing::StartsWith(source + ":4:"));
}

TEST_F(Formats, BenchInItsDialects) {
  const std::string source = write("in.bench", R"(# comment
INPUT(a)
input( b )
INPUT(c)
OUTPUT(x)
OUTPUT(INPUT1)
OUTPUT(q)
x = XOR(a, b, t)
t = MUX(a, b, c)
INPUT1 = LUT 0x2 (a, n)
n = nand(a,b,c,one,a,b,c,one,a,b,c,one)
one = vdd
q = DFF(x)
)");
  const std::string gold =
      write("gold.blif",
            ".model m\n.inputs a b c\n.outputs x INPUT1 q\n.names a b c x\n001 1\n010 1\n10- "
            "1\n11- 1\n.names a b c INPUT1\n111 1\n.latch x q 0\n.end\n");
  EXPECT_TRUE(abcFindsEqual(gold, emitted(source)));
  expectRefusal("in.bench", "INPUT(a)\ny = ANDD(a) # HERE", "unknown-model", "did you mean `AND`?");
  expectRefusal("in.bench", "OUTPUT(y)\ny = NOT(a, b) # HERE", "syntax");
  expectRefusal("in.bench", "OUTPUT(y)\ny = NOT(a # HERE", "syntax");
  expectRefusal("in.bench", "OUTPUT(y)\ny = NOT(a) # HERE", "undriven");
}

TEST_F(Formats, WhatOtherToolsWrite) {
  const std::string wire =
      write("wire.blif", ".model m\n.inputs a\n.outputs y\n.names a y\n1 1\n.end\n");
  const std::string module = R"({"modules": {"t": {"ports": { // of `write_json -aig`
"a": {"direction": "input", "bits": [ /* 0
*/ 2]}, "y": {"direction": "output", "bits": [3]}},
"cells": {"b": {"type": "$buf", "parameters": {"WIDTH": 1}, "connections": {"A": [2], "Y": [3]}}}}})";
  EXPECT_TRUE(abcFindsEqual(wire, emitted(write("in.json", module + '}'))));
  expectRefusal("in.json", module + "\n/* HERE", "syntax");
  for (const auto& [name, text] :
       {std::pair{
            "in.blif",
            ".model m\n.inputs a\n.outputs y\n.names a $true $false $undef y\n1100 1\n.end\n"},
        {"in.blif", ".model m\r.inputs a\r\n.outputs y\r.names a \\\r\r\ny\r1 1\r.end\n"},
        {"in.bench", "# c\rINPUT(a)\rOUTPUT(y)\ry = BUF(a)\n"}})
    EXPECT_TRUE(abcFindsEqual(wire, emitted(write(name, text)))) << text;
  EXPECT_TRUE(abcFindsEqual(
      write("ff.blif", ".model m\n.inputs d\n.outputs q\n.latch d q 0\n.end\n"),
      emitted(write("in.bench", "INPUT(d)\nOUTPUT(q)\nq = DFFRSE( d, gnd, gnd, gnd, gnd )"))));
  expectRefusal("in.bench", "INPUT(d)\nq = DFFRSE(d, d, gnd, gnd, gnd) # HERE", "unsupported-cell");
}

TEST_F(Formats, AigerAsciiAndBinary) {
  const std::string gold = write("gold.blif",
                                 ".model m\n.inputs a b\n.outputs y k q\n.names a b q y\n101 "
                                 "0\n.names k\n1\n.latch y q 1\n.end\n");
  EXPECT_TRUE(abcFindsEqual(
      gold, emitted(write("in.aag",
                          "aag 9 2 1 3 2\n2\n4\n6 19 1\n19\n1\n6\n18 14 6\n14 2 "
                          "5\ni0 a \r\ni1 b\nl0 q\no0 y\no1 k\no2 q\nc\nanything\n"))));
  Random random(8);
  write("random.blif",
        randomBlif({.inputs = 12, .outputs = 11, .luts = 300, .flipFlops = 4}, random));
  run({"berkeley-abc", "-q",
       "read random.blif; strash; write_aiger -s named.aig; write_aiger plain.aig; read plain.aig; "
       "write_blif plain.blif"});
  EXPECT_TRUE(abcFindsEqual(path("random.blif"), emitted(path("named.aig"))));
  EXPECT_TRUE(abcFindsEqual(path("plain.blif"), emitted(path("plain.aig"))));
  EXPECT_THAT(build(write("cut.aig", readFile(path("plain.aig")).substr(0, 300))).err,
              HasSubstr("cut short"));
  for (const auto& [text, code] : {std::pair{"aag 2 1 0 1 0\n2\n4\n", "[undriven]"},
                                   {"aag 1 1 0 1 0\n2\n9\n", "[out-of-range]"},
                                   {"aag 2 0 0 1 2\n2\n2 4 4\n4 2 2\n", "[combinational-loop]"},
                                   {"aig 900000000 900000000 0 0 0\n", "[limit-exceeded]"}}) {
    EXPECT_THAT(build(write("bad.aag", text)).err, HasSubstr(code));
  }
}

TEST_F(Formats, VerilogOutIsEqualAndHoldsAnyName) {
  for (const char* name : {"odd_names", "latch_init", "constants", "hierarchy", "wide12"}) {
    ASSERT_EQ(build(sourcePath(concat("tests/data/netlists/", name, ".blif")),
                    {"--passes", "", "--emit", "verilog"})
                  .status,
              0);
    EXPECT_EQ(run({"iverilog", "-g2012", "out/design.v"}).err, "") << name;
    yosys("read_verilog out/design.v; proc; techmap; write_blif back.blif");
    if (name != std::string("odd_names")) {
      EXPECT_TRUE(abcFindsEqual(sourcePath(concat("tests/data/netlists/", name, ".ref.blif")),
                                path("back.blif")))
          << name;
    }
  }
  const std::string source =
      write("in.blif",
            ".model end//\n.inputs wire `a \"b /*c \xc3\xa9\n.outputs wire reg\n.names wire `a \"b "
            "/*c \xc3\xa9 t\n11111 1\n.latch t reg 0\n.end\n");
  ASSERT_EQ(build(source, {"--emit", "verilog"}).status, 0);
  EXPECT_EQ(run({"iverilog", "-g2012", "out/design.v"}).err, "");
  yosys("read_verilog out/design.v; proc; check -assert; select -assert-count 8 x:*");
}

TEST_F(Formats, EveryPortNeedsANameOfItsOwn) {
  const auto json = [&](const std::string& module, const std::string& input) {
    return write(
        "in.json",
        concat(
            R"({"modules": {")", module, R"(": {"ports": {")", input,
            R"(": {"direction": "input", "bits": [2]}, "y": {"direction": "output", "bits": [2]}}}}})"));
  };
  EXPECT_THAT(readFile(buildAndDecode(json("", "a"))), HasSubstr(".model top\n"));
  expectFailure(build(json("m", "")), 1, {"an input has no name"});
  expectFailure(build(write("in.aag", "aag 1 1 0 2 0\n2\n2\n2\ni0 a\no0 a\no1 a\n")), 1,
                {"`a` is listed twice"});
}

}  // namespace
}  // namespace fabc::test
