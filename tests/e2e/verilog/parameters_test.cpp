// The choice of the top, and `-D` on its parameters.
#include "tests/e2e/verilog/each_yosys.h"

namespace fabc::test {
namespace {

FOR_EACH_YOSYS(VerilogTop);

TEST_P(VerilogTop, NumbersKeepTheirSignsAndSizes) {
  for (const char* name : {"t.v", "t.sv"}) {
    write(name, R"(
module t #(parameter K = 1, parameter signed [3:0] S = 0, parameter [3:0] U = 0, parameter real R = 0)
          (input signed [1:0] a, output less, output [7:0] s, u, r);
  localparam integer SCALED = R * 4;
  assign less = a < K, s = S, u = U, r = SCALED;
endmodule)");
    const std::string ports = "(input signed [1:0] a, output less, output [7:0] s, u, r);";
    expectLike({name, "-D", "K=1", "-D", "S=-3", "-D", "U=-1", "-D", "R=2.5"},
               ports + "assign less = a != 1, s = 8'hfd, u = 15, r = 10;");
    expectLike({name, "--top", "t", "-D", "K=2'd2", "-D", "S=4'hf", "-D", "U=1", "-D", "U=0xa"},
               ports + "assign less = !a[1], s = 8'hff, u = 10, r = 0;");
    EXPECT_THAT(readFile(path("out/design.blif")), HasSubstr(".model t\n"));
    expectFailure(read({name, "-D", "R=1e-9"}), 1, {"six decimals"});
    expectFailure(read({name, "-D", "K=1) x(); //"}), 1, {"[cannot-obey]"});
  }
}

TEST_P(VerilogTop, AStringIsOnlyData) {
  const std::string odd = "a \"b\"; `c \\ /* 'd'.hex";
  write(odd, "5 6");
  write("plain.hex", "7 8");
  for (const char* name : {"t.v", "t.sv"}) {
    write(name, R"(module t #(parameter FILE = "none.hex") (input a, output [3:0] q);
  reg [3:0] m [0:1]; initial $readmemh(FILE, m); assign q = m[a];
endmodule)");
    expectLike({name, "-D", concat("FILE=\"", odd, '"')},
               "(input a, output [3:0] q); assign q = a ? 6 : 5;");
    expectLike({name, "-D", "FILE=plain.hex"}, "(input a, output [3:0] q); assign q = a ? 8 : 7;");
  }
}

TEST_P(VerilogTop, AParameterOutOfReachIsReported) {
  write("t.v", R"(module leaf #(parameter W = 1) (input a, output y); assign y = a; endmodule
module t(input a, output y); localparam L = 1; leaf u(a, y); endmodule)");
  expectFailure(read({"t.v", "-D", "W=2"}), 1, {"t.v:1:", "belongs to `leaf`"});
  EXPECT_THAT(read({"t.v", "-D", "L=2"}).err, HasSubstr("`localparam` [no-effect]"));
  expectFailure(read({"t.v", "--top", "laef"}), 1, {"did you mean `leaf`?"});
}

TEST_P(VerilogTop, TheDeepestIsTakenWithOneWarning) {
  const auto chosen = [&](const std::string& text, size_t warnings) {
    write("t.v",
          "`define USE(type) type u(a, y);\n"
          "module leaf(input a, output y); assign y = ~a; endmodule\n" +
              text);
    const Result result = read({"t.v"});
    EXPECT_EQ(linesWith(result.err, "[several-tops]").size(), warnings) << result.err;
    return linesWith(readFile(path("out/design.blif")), ".model").at(0).substr(7);
  };
  const std::string one = "module one(input a, output y); `USE(leaf) endmodule\n";
  const std::string two = "module two #(parameter P = 0) (input a, output y);\n";
  EXPECT_EQ(chosen(one + "module box(input a); endmodule", 0), "one");
  EXPECT_EQ(chosen(one + "`ifdef NEVER\n" + two + "one u(a, y); endmodule\n`endif", 0), "one");
  EXPECT_EQ(chosen(one + two + "assign y = a; endmodule", 1), "one");
  EXPECT_EQ(chosen(one + two + "if (P) leaf u(a, y); else assign y = a; endmodule", 1), "one");
  EXPECT_EQ(chosen("(* top *) " + one + two + "leaf u(a, y); endmodule", 0), "one");
  EXPECT_EQ(chosen(one + two + "leaf u(a, y); endmodule", 1), "two");
  EXPECT_THAT(read({"t.v"}).err, HasSubstr("`one` or `two`"));
  expectFailure(read({"t.v", "-D", "P=1"}), 1, {"name the top module"});
  EXPECT_EQ(chosen("module \\a;b (input a, output y); leaf u(a, y); endmodule", 0), "a;b");
}

}  // namespace
}  // namespace fabc::test
