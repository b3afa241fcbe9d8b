// Icarus runs `timed.v` as the judge of the timer, and of the mending of hold.
#include <cmath>
#include <sstream>

#include "compiler/support/random.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

constexpr int kCycles = 400;
constexpr int kNoiseBits = 5;

/// A register on each of several clocks that are made from one. Each loads the XOR of two others
/// and of a random bit, so any path can decide its value, and one wrong value changes all that
/// follow.
class DerivedClocksDesign {
 public:
  explicit DerivedClocksDesign(uint64_t seed) {
    Random random(seed);
    for (int i = 0; i < kRegisters; ++i)
      reads_[i] = {random.between(0, kNoiseBits - 1), (i + random.between(1, 3)) % kRegisters,
                   (i + random.between(4, 6)) % kRegisters};
  }

  /// The fabric has no setup time, since `timed.v` has none. Its slow pads make clocks late.
  std::string text() const {
    std::string text = R"(import std.fabrics;
fabric f extends k4_n4(size = (5, 5), tracks = 24) {
  cluster { setup = 0 ps; }
  io { input_delay = 600 ps; }
}
design d { netlist = dut; fabric = f; false_path from open; false_path to o; }
netlist dut {
  clock clk, other; input pick, open; output o[7];
  reg half on clk = 0; half <= !half;
  reg noise[5] on clk = 1; noise <= (noise << 1) | (noise[4] ^ noise[2]);
  wire gated = clk & open; wire muxed = pick ? other : clk; wire inverted = !gated;
)";
    for (int i = 0; i < kRegisters; ++i)
      text += concat("  reg r", i, " on ", kClocks[i], " = 0;\n");
    for (int i = 0; const auto& [bit, first, second] : reads_) {
      text += concat("  r", i, " <= noise[", bit, "] ^ r", first, " ^ r", second, "; o[", i,
                     "] = r", i, ";\n");
      ++i;
    }
    return text + "}\n";
  }

  /// How often each register changes when no clock is late and no path is slow.
  std::string idealToggles() const {
    std::array<int, kRegisters> toggles{};
    int noise = 1;
    for (int edge = 0; edge < 2 * kCycles; ++edge) {
      const bool rises = edge % 2 == 0;
      const std::array<bool, kRegisters> loads{rises,  !rises,        rises,        rises,
                                               !rises, edge % 4 == 0, edge % 4 == 2};
      const std::array before = toggles;
      for (int i = 0; i < kRegisters; ++i) {
        const auto [bit, first, second] = reads_[i];
        if (loads[i])
          toggles[i] += ((noise >> bit) ^ before[first] ^ before[second] ^ before[i]) & 1;
      }
      if (rises) noise = ((noise << 1) & 31) | (((noise >> 4) ^ (noise >> 2)) & 1);
    }
    std::string text;
    for (const int count : toggles) text += concat(count, ' ');
    return text;
  }

  /// The flip-flops are held until the clocks' logic has settled.
  static std::string bench(const std::string& timed) {
    std::string forces;
    std::string releases;
    std::istringstream lines(timed);
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with("  reg ") || line.find(" = ") == std::string::npos) continue;
      forces += "force d." + line.substr(6) + '\n';
      releases += "release d." + line.substr(6, line.find(" = ") - 6) + ";\n";
    }
    std::string counters;
    std::string prints;
    for (int i = 0; i < kRegisters; ++i) {
      counters +=
          concat("integer n", i, " = 0; always @(d.r", i, ") n", i, " = n", i, " + counts;\n");
      prints += concat("$write(\"%0d \", n", i, ");\n");
    }
    return concat(
        "`timescale 1ps / 1ps\nmodule tb; reg clk, other, pick, open, counts = 0; integer half;\n",
        "dut d(.clk(clk), .other(other), .pick(pick), .open(open));\n", counters,
        "initial if ($value$plusargs(\"half=%d\", half)) begin\n#1 ", forces,
        "clk = 0; other = 0; pick = 0; open = 1;\n#20000 counts = 1;\n", releases, "repeat (",
        2 * kCycles, ") #half clk = !clk;\n#20000 ", prints, "end\nendmodule\n");
  }

 private:
  static constexpr int kRegisters = 7;
  static constexpr std::array<const char*, kRegisters> kClocks{
      "clk", "falling clk", "gated", "muxed", "inverted", "half", "falling half"};

  std::array<std::array<int, 3>, kRegisters> reads_{};
};

using SimulatedTiming = Sandbox;

TEST_F(SimulatedTiming, IcarusAgreesJustAboveAndJustBelowThePeriod) {
  constexpr double kRounding = 8;  // ps, as `timed.v` has whole ones
  int mended = 0;
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    const DerivedClocksDesign design(seed);
    ASSERT_EQ(build(write("in.fab", design.text()), {"--emit", "timed_verilog"}).err, "");
    mended += figureText("route.hold_detours").empty() ? 0 : 1;
    write("tb.v", DerivedClocksDesign::bench(readFile(path("out/timed.v"))));
    ASSERT_EQ(run({"iverilog", "-g2012", "-o", "sim", "tb.v", "out/timed.v"}).err, "");
    const auto togglesAt = [&](double halfPeriod) {
      return run({"vvp", "-n", "sim", concat("+half=", std::lround(halfPeriod))}).out;
    };
    const double half = 500 * figure("timing.critical_path_ns");
    EXPECT_EQ(togglesAt(half + kRounding), design.idealToggles());
    EXPECT_EQ(togglesAt(10 * half), design.idealToggles());
    EXPECT_NE(togglesAt(half - kRounding), design.idealToggles());
  }
  EXPECT_GT(mended, 0);
}

}  // namespace
}  // namespace fabc::test
