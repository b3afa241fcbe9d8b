#include <cmath>

#include "tests/support/harness.h"

namespace fabc::test {
namespace {

constexpr std::string_view kTwoClocks = R"(netlist N {
  clock clk, other; input a[2]; output y, z;
  reg half on clk = 0; half <= !half;
  reg p on clk = 0; p <= a[0];
  reg q on clk = 0; q <= p ^ a[1];
  reg r on other = 0; r <= q;
  reg s on half = 0; s <= p;
  y = r ^ s; z = clk;
})";

/// Each case is timed on the same routing, so slacks differ by just what the constraints say.
class TimingConstraints : public Sandbox {
 protected:
  Result buildWith(const std::string& members, const Words& options = {}) const {
    Words all{"--passes", "map, pack(timing = 0), place(timing = 0), route(timing = 0), timing"};
    llvm::append_range(all, options);
    return build(write("in.fab", concat(kTwoClocks, "\ndesign d { netlist = N; ", members, " }")),
                 all);
  }
  Result buildSdc(const std::string& sdc) const { return buildWith("", {write("in.sdc", sdc)}); }

  double slackOf(const std::string& sdc) const {
    EXPECT_EQ(buildSdc(sdc).err, "") << sdc;
    return figure("timing.slack_ns");
  }
  /// The time that a path has, to the nearest whole ns. No path here takes a whole one.
  int budgetOf(const std::string& sdc) const { return static_cast<int>(std::ceil(slackOf(sdc))); }
};

TEST_F(TimingConstraints, RelatedClocksHaveTheirNearestEdges) {
  const std::string slow = "create_clock -period 30 clk\n";
  EXPECT_EQ(budgetOf(slow + "create_clock -period 20 other"), 10);
  EXPECT_EQ(budgetOf(slow + "create_clock -period 30 -waveform {7 20} other"), 7);
  EXPECT_EQ(budgetOf(slow + "create_clock -period 20 other; set_clock_latency -source 3 clk"), 7);
  EXPECT_EQ(budgetOf(slow + "create_clock -period 20 other; set_clock_uncertainty -setup 2 other"),
            8);
  EXPECT_EQ(budgetOf(slow + "create_clock -period 20 other; set_clock_groups -async -group clk"),
            30);
  EXPECT_EQ(figureText("timing.untimed.0.reason"), "\"false_path\"");
}

TEST_F(TimingConstraints, TheStrongestRuleCounts) {
  const std::string clocks = "create_clock -period 30 clk; create_clock -period 10 other\n";
  const std::string twice = "set_multicycle_path 2 -to other; set_false_path -hold -to other\n";
  EXPECT_EQ(budgetOf(clocks + twice), 20);
  EXPECT_EQ(budgetOf(clocks + "set_max_delay 4 -from clk -to other\n" + twice), 4);
  EXPECT_EQ(budgetOf(clocks + "set_max_delay 6 -to r_reg/D; set_max_delay 4 -from clk -to other"),
            6);
  EXPECT_EQ(budgetOf(clocks + "set_false_path -to other; set_max_delay 4 -from q"), 30);
  expectFailure(buildSdc(clocks + "set_multicycle_path 100 -to other"), 3, {"hold time is missed"});
}

TEST_F(TimingConstraints, PortsAreTimedAgainstTheirClocks) {
  const std::string clock = "create_clock -period 30 clk; create_clock -period 30 -name board\n";
  EXPECT_EQ(budgetOf(clock + "set_input_delay -clock board 12 a[*]"), 18);
  EXPECT_EQ(budgetOf(clock + "set_input_delay -clock board -clock_fall 12 [all_inputs]"), 3);
  const double plain = slackOf(clock + "set_output_delay -clock clk -max 20 y");
  EXPECT_NEAR(slackOf(clock + "set_output_delay -clock clk -max 20 y; set_timing_derate -late 2"),
              10 - 2 * (10 - plain), 0.001);
  // A clock that is sent along takes time to leave the chip too.
  EXPECT_GT(slackOf(clock + "create_generated_clock -name sent -source clk -divide_by 1 z\n"
                            "set_output_delay -clock sent -max 20 y"),
            plain + 0.05);
}

TEST_F(TimingConstraints, TheLanguageSaysWhatSdcDoes) {
  slackOf(R"(create_clock -period 30 clk; create_clock -name b -period 20 -waveform {2 9} other
             create_generated_clock -name slow -source clk -divide_by 2 [get_pins half_reg/Q]
             set_clock_latency -source 0.05 b; set_clock_uncertainty -setup 0.25 [all_clocks]
             set_input_delay -clock clk -max 3 a; set_output_delay -clock slow -max 1 y
             set_multicycle_path 2 -from q -to r; set_multicycle_path 1 -hold -end -from q -to r
             set_max_delay 9 -from p -to s; set_false_path -from b)");
  const std::string fromSdc = figureText("timing");
  ASSERT_EQ(buildWith(R"(clock clk { period = 30 ns; }
    clock b { net = other; period = 20 ns; waveform = (2 ns, 9 ns); latency = 50 ps; }
    clock slow { net = half; source = clk; divide = 2; } uncertainty 0.25 ns { check = setup; }
    input_delay a { clock = clk; max = 3 ns; } output_delay y { clock = slow; max = 1 ns; }
    multicycle 2 from q to r; max_delay 9 ns from p to s; false_path from b;)",
                      {"--emit", "ir"})
                .err,
            "");
  EXPECT_EQ(figureText("timing"), fromSdc);
  ASSERT_EQ(build(write("saved.fir", readFile(path("out/design.fir"))), {"--passes", "timing"}).err,
            "");
  EXPECT_EQ(figureText("timing"), fromSdc);
}

TEST_F(TimingConstraints, PlainPeriodsTakeRulesToo) {
  ASSERT_EQ(buildWith("", {"--period", "100MHz"}).err, "");
  EXPECT_NEAR(figure("timing.slack_ns"), 9, 1);
  EXPECT_EQ(figureText("timing.untimed.0.reason"), "\"unrelated_clocks\"");
  expectFailure(buildWith("max_delay 0.1 ns from clk to other;"), 3,
                {"the longest delay of 0.100 ns is missed", "in.fab:5:", "`q` (flip-flop)",
                 "`r` (flip-flop)"});
}

TEST_F(TimingConstraints, FaultsAreLocated) {
  expectFailure(buildSdc("\ncreate_clock -period 5 othr"), 1,
                {"in.sdc:2:24", "did you mean `other`?"});
  expectFailure(buildSdc("create_clock -perod 5 clk"), 1, {"did you mean `-period`?"});
  expectFailure(buildSdc("create_clock -period 2,5 clk"), 1, {"expected a time"});
  expectFailure(buildSdc("set_max_delay 5 -through p"), 1, {"cannot go through"});
  expectFailure(
      buildWith("period clk = 5 ns;", {"--sdc", write("in.sdc", "create_clock -period 6 clk")}), 1,
      {"already has a period"});
  const Result ignored = buildSdc("set_load 1 [no such]; set_load 2 y; set_false_path -through p");
  EXPECT_EQ(ignored.status, 0);
  EXPECT_THAT(ignored.err, HasSubstr("`set_load`, `set_false_path -through` have no effect"));
}

class ClockChecks : public Sandbox {
 protected:
  Result buildWith(const std::string& body, const std::string& members) const {
    return build(write(
        "in.fab", concat("netlist N { ", body, " }\ndesign d { netlist = N; ", members, " }")));
  }
};

TEST_F(ClockChecks, AResetMustRecoverInTime) {
  const std::string body =
      "clock clk; input d[9]; output o; reg x[9] on clk = 0; x <= d;"
      "wire clear = ^(x * x * x); reg q on clk async clear = 0; q <= 1; o = q;";
  ASSERT_EQ(buildWith(body, "").err, "");
  EXPECT_GT(figure("timing.critical_path_ns"), 1);
  expectFailure(buildWith(body, "period clk = 0.9 ns;"), 3, {"the asynchronous reset of `q`"});
}

TEST_F(ClockChecks, AGateMustNotOpenWhileItsClockIsHigh) {
  const auto gated = [](const char* edge) {
    return concat("clock clk; input d, e; output o; reg open on ", edge,
                  " clk = 0; open <= e; wire g = clk & open; reg q on g = 0; q <= d; o = q;");
  };
  EXPECT_EQ(buildWith(gated("falling"), "period clk = 100 ns;").err, "");
  EXPECT_NEAR(figure("timing.slack_ns"), 50, 1);
  expectFailure(buildWith(gated("rising"), "period clk = 100 ns;"), 3,
                {"the enable of the clock gate"});
}

TEST_F(ClockChecks, NoNameMakesAClock) {
  const std::string body =
      "input clk, tick, d; output o; wire g = clk & tick; reg q on g = 0; q <= d; o = q;";
  EXPECT_THAT(buildWith(body, "").err, HasSubstr("[guessed-clock]"));
  EXPECT_EQ(buildWith(body, "period tick = 5 ns;").err, "");
}

TEST_F(ClockChecks, AClocksFigureCanBeMet) {
  const std::string body =
      "clock a, b; input d; output o; reg x on a = 0; x <= d; reg q on b = 0; q <= x; o = q;";
  ASSERT_EQ(buildWith(body, "").err, "");
  EXPECT_EQ(figure("timing.clocks.1.registers_ns"), 0);
  EXPECT_GT(figure("timing.clocks.1.outputs_ns"), 0.2);
  EXPECT_EQ(figure("timing.clocks.1.period_ns"), figure("timing.clocks.1.outputs_ns"));
}

}  // namespace
}  // namespace fabc::test
