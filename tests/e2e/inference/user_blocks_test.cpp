// Instances of a fabric's own blocks in Verilog, in BLIF and in the language.
#include "tests/e2e/inference/inferred.h"

namespace fabc::test {
namespace {

class BlockInstances : public Inferred {
 protected:
  static constexpr const char* kModelPorts =
      "module mix(input clk, input [1:0] a, input flip, output reg [1:0] q = 0, output y);\n";
  static constexpr const char* kModelBody =
      "always @(posedge clk) q <= q + a; assign y = ^a ^ flip;\n";
  static constexpr const char* kInstance =
      "mix u(clk, in[1:0] ^ out[1:0], 1'b1, out[1:0], out[2]); assign out[31:3] = 0;";

  BlockInstances() { write("mix_model.v", concat(kModelPorts, kModelBody, "endmodule\n")); }

  void expectBlock(const std::string& input) const {
    const std::string reference = concat(kInstance, "endmodule\n", kModelPorts, kModelBody);
    const Netlist netlist = expectSameAs(input, reference, fabric_);
    EXPECT_EQ(cellsOf<UserBlock>(netlist).size(), 1);
    EXPECT_EQ(netlist.count(CellKind::FlipFlop), 0);
  }

  void expectBlifError(const std::string& text, const std::string& code,
                       const std::string& mentions) const {
    expectErrorIn("t.blif", ".model t\n.inputs c x\n.outputs y\n" + text, code, mentions, fabric_);
  }

  std::string fabric_ = write("mixed.fab", R"(import std.fabrics;
    fabric mixed extends k6_n10 {
      block mix {
        clock clk; input a[2] { clock = clk; } setting flip;
        output q[2] { clock = clk; } output y { follows = [a]; delay = 300 ps; }
        model = "mix_model.v"; column = 2; every = 3;
      }
    })");
};

TEST_P(BlockInstances, AVerilogModuleOfItsNameIsTheBlockWhetherDefinedOrNot) {
  expectBlock(design(kInstance));
  for (const std::string& model :
       {concat(kModelPorts, kModelBody), concat("(* blackbox *) ", kModelPorts)}) {
    const Netlist netlist = read(design(concat(kInstance, "endmodule\n", model)), fabric_);
    EXPECT_EQ(cellsOf<UserBlock>(netlist).size(), 1);
    EXPECT_EQ(netlist.count(CellKind::FlipFlop), 0);
  }
}

TEST_P(BlockInstances, TheLanguageInstantiatesIt) {
  expectBlock(write("t.fab", R"(netlist t {
      clock clk; input other, rst, in[64]; output out[32];
      u: mix(clk = clk, a = in[1:0] ^ out[1:0], flip = 1, q = out[1:0], y = out[2]);
      out[31:3] = 0;
    }
    design d { netlist = t; })"));
}

TEST_P(BlockInstances, ABlackBoxOfBlifIsTheBlock) {
  const std::string input = write("t.blif", R"(.model t
.inputs c x w
.outputs y r
.names one
1
.subckt mix clk=c a[0]=x a[1]=w flip[0]=one q[1]=r y=y
.end
.model mix
.inputs clk a[0] a[1] flip
.outputs q[0] q[1] y
.blackbox
.end
)");
  ASSERT_EQ(build(input, {"--fabric", fabric_}).err, "");
  EXPECT_EQ(figure("netlist.hard_blocks"), 1);
  ASSERT_EQ(fabc({"decode", path("out"), "-o", path("decoded.v")}).err, "");
  EXPECT_EQ(simulate(path("decoded.v"), R"(module tb; reg c = 0; wire y, r;
    t u(.c(c), .x(1'b0), .w(1'b1), .y(y), .r(r));
    initial begin #1 $write(y, r); c = 1; #1 $write(y, r); end endmodule)"),
            "0001");
}

TEST_P(BlockInstances, WrongUsesInVerilogAreErrorsAtTheirLines) {
  const auto refuses = [&](const std::string& body, const char* code, const char* mentions) {
    expectError('\n' + body + " // HERE", code, mentions, fabric_);
  };
  refuses("mix u(clk, in[1:0], in[2], out[1:0], out[2]);", "unsupported-cell",
          "tie it to a constant");
  refuses("mix u(.clk(clk), .b(in[1:0]), .y(out[0]));", "yosys-error", "`b`");
  refuses("wire w; mix u(clk, {w, in[0]}, 1'b0, , w); assign out = w;", "combinational-loop",
          "`u`");
  refuses(concat(kInstance, " endmodule\n/* HERE */ ",
                 "module mix(input clk, input [2:0] a, input flip, output [1:0] q, output y);"),
          "wrong-width", "an input of 2 bits");
  refuses(concat("mix #(3) u(clk, in[1:0], 1'b0, out[1:0], out[2]); /* HERE */ endmodule\n",
                 kModelPorts, "parameter N = 1;", kModelBody),
          "unsupported-cell", "takes no parameters");
}

TEST_P(BlockInstances, WrongUsesInBlifAreErrorsAtTheirLines) {
  expectBlifError(".subckt mix a[2]=x y=y # HERE\n.end\n", "unknown-name", "`a[2]`");
  expectBlifError(".subckt mix flip=x y=y # HERE\n.end\n", "unsupported-cell", "constant");
  expectBlifError(".subckt mix y=y\n.end\n.model mix\n.inputs clk y # HERE\n.blackbox\n.end\n",
                  "unknown-name", "has no input `y`");
  expectBlifError(".subckt mix y=y\n.end\n.model mix # HERE\n.outputs y\n.blackbox\n.end\n",
                  "missing", "lacks pin");
}

RUN_UNDER_EACH_YOSYS(BlockInstances);

}  // namespace
}  // namespace fabc::test
