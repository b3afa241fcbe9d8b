// The hardware and the FASM of designs that the passes have gated and balanced.
#include "tests/support/hardware.h"

namespace fabc::test {
namespace {

// Registers that seldom load, for `clock_gate`, around a multiplier that glitches, for `balance`.
constexpr std::string_view kProduct = R"(
import std.fabrics;
netlist Product {
  clock clk;
  input load[3], a[5], b[5];
  output p[10];
  reg x[5] on clk = 3;
  reg y[5] on clk = 0;
  x <= load == 5 ? a : x;
  y <= load == 5 ? b : y;
  p = x * y + a * b;
}
design product { netlist = Product; fabric = k6_n10_lp; })";

class LowPowerHardware : public Hardware {
 protected:
  void expectSoundHardware() const {
    compileSimulation({"fabric.v", "fabric_tb.v"});
    EXPECT_EQ(verdict({"+vectors=210"}), "PASS");
    compileSimulation(
        {"-DPRELOADED", "-DFABRIC_DELAY_LINES", "fabric.v", "fabric_preloaded.v", "fabric_tb.v"});
    EXPECT_EQ(verdict({"+vectors=60"}), "PASS");
    ASSERT_EQ(fabc({"assemble", path("out/design.fasm"), "-o", path("again")}).err, "");
    EXPECT_TRUE(readFile(path("again/design.bit")) == readFile(path("out/design.bit")));
  }
};

TEST_F(LowPowerHardware, AGatedAndBalancedDesignRunsOnBothRoutingStyles) {
  for (const char* fabric : {"k6_n10_lp", "k6_n10_blocks"}) {
    SCOPED_TRACE(fabric);
    const Result result =
        build(write("in.fab", kProduct),
              {"--fabric", fabric, "--passes", "map, clock_gate, pack, place, route, balance",
               "--emit", "verilog, fasm, fabric_verilog"});
    ASSERT_EQ(result.err, "");
    EXPECT_THAT(readFile(path("out/design.fasm")),
                AllOf(HasSubstr(".GATE.ENABLE."), HasSubstr(".DELAY")));
    expectSoundHardware();

    // With the preloaded form's name, design.v takes its place in the testbench.
    EXPECT_EQ(lint({"design.v"}), "");
    edit("design.v", "module \\Product ", "`timescale 1ps / 1ps\nmodule Product_preloaded ");
    compileSimulation({"-DPRELOADED", "design.v", "fabric_tb.v"});
    EXPECT_EQ(verdict({"+vectors=100"}), "PASS");
  }
}

TEST_F(LowPowerHardware, TheExampleRunsOnRoutingBlocksWithAnObstacle) {
  ASSERT_EQ(build(sourcePath("examples/hardware/embedded_fabric.fab"),
                  {"--emit", "fasm, fabric_verilog(configuration = scan)"})
                .err,
            "");
  expectSoundHardware();
}

}  // namespace
}  // namespace fabc::test
