#include "tests/support/harness.h"

namespace fabc::test {
namespace {

/// A multiplier between two ranks of registers, each on a clock that logic makes.
class DerivedClocks : public Sandbox {
 protected:
  Result buildWith(const std::string& first, const std::string& second,
                   const std::string& lines = "") const {
    return build(write(
        "in.fab",
        concat("netlist N { clock clk, other_clk, tick; input e, f, a[5], b[5]; output o[10];\n",
               "wire one = ", first, "; wire two = ", second, ";\n",
               "reg x[5] on one = 0; reg y[5] on one = 0; reg q[10] on two = 0;\n",
               "x <= a; y <= b; q <= x * y; o = q; }\ndesign d { netlist = N; ", lines, " }")));
  }

  void expectTiming(const std::string& first, const std::string& second, int families,
                    bool halfCycle) const {
    SCOPED_TRACE(concat(first, " to ", second));
    ASSERT_EQ(buildWith(first, second).err, "");
    EXPECT_EQ(figure("timing.clock_families"), families);
    EXPECT_EQ(figureText("timing.half_cycle"), halfCycle ? "true" : "false");
  }
};

TEST_F(DerivedClocks, TwoGatesOnOneInputAreRelated) {
  expectTiming("clk & e", "clk & f", 1, false);
  expectTiming("tick & e", "tick & f", 1, false);
  expectFailure(buildWith("clk & e", "clk & f", "period clk = 1 ns;"), 3, {"is missed by"});
}

TEST_F(DerivedClocks, ASharedEnableRelatesNoClocks) {
  expectTiming("clk & e", "other_clk & e", 2, false);
}

TEST_F(DerivedClocks, AnInvertedClockIsTheOtherEdge) {
  expectTiming("clk", "~clk", 1, true);
  expectTiming("clk & e", "~(clk & f)", 1, true);
  expectTiming("clk", "clk | ~f", 1, false);
  expectTiming("~clk", "~clk & f", 1, false);
}

TEST_F(DerivedClocks, AListOfClocksTakesOnePeriod) {
  ASSERT_EQ(buildWith("clk", "tick", "period [clk, tick] = 50 ns;").err, "");
  EXPECT_GT(figure("timing.slack_ns"), 45);
  expectFailure(buildWith("clk", "tick", "period [clk, tick] = 5 ns; period tick = 6 ns;"), 1,
                {"already has a period"});
}

}  // namespace
}  // namespace fabc::test
