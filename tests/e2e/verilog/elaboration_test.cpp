// What stops Yosys, what it warns of, its two readers, and its process.
#include <csignal>

#include "tests/e2e/verilog/each_yosys.h"

namespace fabc::test {
namespace {

using ::testing::AllOf;
using ::testing::StartsWith;

FOR_EACH_YOSYS(VerilogElaboration);

TEST_P(VerilogElaboration, SimulationCodeDoesNotStopABuild) {
  for (const char* name : {"t.v", "t.sv"}) {
    write(name, R"(`define SAY(text) $display(text, \
  `WIDTH)
`define WIDTH 2
module t(input c, input [`WIDTH-1:0] a, output reg [1:0] q, r);
  initial begin $display("ERROR: %d", a); $dumpvars; #10 $finish; end
  initial if (a !== 0) $fatal(1, "a;b");
  always @(posedge c) begin
    if (a == 1) $error("one"); else q <= a;
    if (a == 2) `SAY("two"); else if (a == 3) $stop;
    if (a[0]) assert (q != 3); else r <= 0;
    named: assert (q != 2) else begin $error("no"); end
    case (a)
      1: assume (q) $info("yes"); else $warning("no");
      3: r <= 3;
    endcase
  end
  property follows; @(posedge c) a[0] |=> q[0]; endproperty
  held: assert property (follows) else $fatal;
  cover property (@(posedge c) a ##1 !a);
endmodule)");
    EXPECT_EQ(expectLike({name}, R"((input c, input [1:0] a, output reg [1:0] q, r);
  always @(posedge c) begin if (a != 1) q <= a; if (a != 1) r <= a == 3 ? 3 : 0; end)"),
              "");
  }
}

TEST_P(VerilogElaboration, ACheckOfParametersStopsABuild) {
  for (const std::string name : {"t.v", "t.sv"}) {
    write(name, R"(module t #(parameter W = 1) (input a, output y);
  assign y = ~a;
  if (W == 2) $error("not two");
  initial begin
    if (W == 3) begin $error("not three"); $finish; end
  end
  if (W == 4) begin initial $fatal(1, "not four"); end
endmodule)");
    EXPECT_EQ(read({name}).err, "");
    expectFailure(read({name, "-D", "W=2"}), 1, {name + ":3:", "not two"});
    expectFailure(read({name, "-D", "W=3"}), 1, {name + ":5:", "`$error`: \"not three\""});
    expectFailure(read({name, "-D", "W=4"}), 1, {name + ":7:", "`$fatal`"});
  }
}

TEST_P(VerilogElaboration, WarningsComeOnceAtTheirLines) {
  const std::string text = R"(module leaf #(parameter P = 0) (input [3:0] a, output [3:0] y);
  assign y = a + 2'd7 + P;
endmodule
module unused(output [1:0] y); assign y = 2'd5; endmodule
module t(input c, input [3:0] a, output [3:0] y, z, output w);
  leaf #(1) u(.a(a), .y(z));
  assign mid = a[0];
  leaf #(2) v(.y(y),
              .a(mid));
  reg m [0:1];
  always @(posedge c) begin m[0] <= a[4]; m[1] <= m[0]; end
  assign w = m[1];
endmodule)";
  for (const std::string name : {"t.v", "t.sv"}) {
    write(name, text);
    EXPECT_THAT(linesWith(read({name, "--top", "t"}).err, "[yosys-warning]"),
                ::testing::ElementsAre(StartsWith(name + ":2:"),
                                       AllOf(StartsWith(name + ":7:"), HasSubstr("mid")),
                                       StartsWith(name + ":9:"), StartsWith(name + ":11:")));
  }
}

TEST_P(VerilogElaboration, ErrorsFindTheirLines) {
  const std::string leaf = "module leaf(input a, output y); assign y = a; endmodule\n";
  expectRefusal("t.v",
                leaf + "module t(input a, output y); leaf u(.y(y),\n.b(a)); // HERE\nendmodule",
                "yosys-error", "`leaf`");
  expectRefusal("t.v", "module t(input a);\ninitial absent; // HERE\nendmodule", "yosys-error");
  expectRefusal("t.v", "\n`define A `A // HERE\nmodule t; `A endmodule", "limit-exceeded");
  expectRefusal("t.v", "`include \"t.v\" // HERE\n", "limit-exceeded");
}

TEST_P(VerilogElaboration, HighImpedanceSurvives) {
  for (const char* drivers : {"assign bus = s ? a : 1'bz; assign bus = s ? 1'bz : b;",
                              "bufif1 (bus, a, s); bufif0 (bus, b, s);"}) {
    write("t.v", concat("module t(input a, b, s, output y); wire bus; ", drivers,
                        " assign y = ~bus; endmodule"));
    EXPECT_EQ(expectLike({"t.v"}, "(input a, b, s, output y); assign y = s ? ~a : ~b;"), "");
  }
  write("t.v", R"(module t(input c, s, r, d, output reg q, output y);
  wire bus = d ? s : 1'bz; assign bus = d ? 1'bz : r, y = bus;
  always @(posedge c, posedge s, posedge r) if (s) q <= 1; else if (r) q <= 0; else q <= d;
endmodule)");
  const std::string version = run({"yosys", "-V"}).out;
  if (version.starts_with("Yosys 0.2") && version[9] < '6')
    return expectFailure(read({"t.v"}), 1, {"t.v:3:", "Complex async reset"});
  EXPECT_EQ(read({"t.v"}).err, "");
}

TEST_P(VerilogElaboration, SystemVerilogGoesThroughSlangOrSaysHow) {
  write("t.sv", R"(module pick(input logic [1:0] pair [2], input logic s, output logic [1:0] y);
  always_comb y = pair[s];
endmodule
module t(input logic s, c, input logic [1:0] b, a, output logic [1:0] q);
  logic [1:0] chosen;
  pick u(.pair('{a, b}), .s, .y(chosen));
  always_ff @(posedge c) q <= chosen;
endmodule)");
  if (!hasSlang()) return expectFailure(read({"t.sv"}), 1, {"t.sv:1:", "`read_slang`", "sv2v"});
  EXPECT_EQ(expectLike({"t.sv"}, R"((input s, c, input [1:0] b, a, output reg [1:0] q);
  always @(posedge c) q <= s ? b : a;)"),
            "");
  expectRefusal("t.sv",
                "module t(input logic a [2],\n inout p); // HERE\nassign p = a[0]; endmodule",
                "unsupported-cell");
  expectRefusal("t.sv", "module t(input logic a [2], output y);\nassign y = b; // HERE\nendmodule",
                "yosys-error", "undeclared");
  // Only `read_verilog` takes this.
  write("t.sv", "module t(input a, output y); always @* y = ~a; endmodule");
  expectLike({"t.sv"}, "(input a, output y); assign y = ~a;");
}

using YosysProcess = Sandbox;

TEST_F(YosysProcess, ASignalEndsItAndLeavesNothing) {
  write("t.v", "module t(input a, output y); assign y = a; endmodule");
  std::filesystem::permissions(write("bin/yosys", "#!/bin/sh\necho $$ > pid\nexec sleep 100\n"),
                               std::filesystem::perms::owner_all);
  // With job control, a job in the background does not ignore SIGINT.
  const std::string script = R"script(set -m; rm -f pid; mkdir -p scratch
PATH=$PWD/bin:$PATH TMPDIR=$PWD/scratch "$0" check t.v & fabc=$!
until [ -s pid ]; do sleep 0.01; done
kill -$1 $fabc; wait $fabc; echo "status $?"
for i in $(seq 500); do grep -qs '^State:.[RSD]' /proc/$(cat pid)/status || exit 0; sleep 0.01; done
kill $(cat pid); exit 1)script";
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGKILL}) {
    const Result result = run({"env", "--default-signal", "bash", "-c", "trap : INT; " + script,
                               programPath(), concat(signal)});
    EXPECT_EQ(result.status, 0) << signal;
    EXPECT_EQ(result.out, concat("status ", 128 + signal, '\n'));
    EXPECT_TRUE(signal == SIGKILL || filesIn(path("scratch")).empty()) << signal;
  }
}

}  // namespace
}  // namespace fabc::test
