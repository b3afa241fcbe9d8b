#include <cmath>

#include "tests/support/harness.h"

namespace fabc::test {
namespace {

/// Geometric means over seeds 1 to 3. When a change improves them, write the new ones here.
struct Expected {
  const char* netlist;
  const char* fabric;
  double wirelength;
  double criticalPath;
};

constexpr std::array kTable{
    Expected{"Multiplier(bits = 16)", "k4_n4(tracks = 24)", 3398, 8.09},
    Expected{"Multiplier(bits = 24)", "k6_n10(tracks = 60)", 5550, 6.37},
    Expected{"Alu(bits = 64)", "k4_n4(tracks = 44)", 28432, 18.3},
    Expected{"Alu(bits = 64)", "k6_n10_blocks(tracks = 56)", 10125, 8.26},
    Expected{"RegisterFile(words = 32, bits = 32)", "k6_n10(tracks = 60)", 4915, 2.25},
};

class Quality : public Sandbox {};

TEST_F(Quality, WirelengthAndDelayDoNotSlip) {
  constexpr int kSeeds = 3;
  // One row moves by chance with any change to a heuristic. Their mean does so far less.
  constexpr double kSlipOfRow = 1.1;
  constexpr double kSlipOfMean = 1.03;
  double allWire = 1;
  double allDelay = 1;
  for (const Expected& row : kTable) {
    SCOPED_TRACE(concat(row.netlist, " on ", row.fabric));
    const std::string design =
        write("d.fab", concat("import std.netlists; design d { netlist = ", row.netlist, "; }"));
    double wire = 1;
    double delay = 1;
    for (int seed = 1; seed <= kSeeds; ++seed) {
      ASSERT_EQ(build(design, {"--fabric", row.fabric, "--seed", concat(seed)}).err, "");
      wire *= std::pow(figure("route.wirelength"), 1.0 / kSeeds);
      delay *= std::pow(figure("timing.critical_path_ns"), 1.0 / kSeeds);
    }
    EXPECT_LT(wire, kSlipOfRow * row.wirelength);
    EXPECT_LT(delay, kSlipOfRow * row.criticalPath);
    allWire *= wire / row.wirelength;
    allDelay *= delay / row.criticalPath;
  }
  EXPECT_LT(std::pow(allWire, 1.0 / kTable.size()), kSlipOfMean);
  EXPECT_LT(std::pow(allDelay, 1.0 / kTable.size()), kSlipOfMean);
}

TEST_F(Quality, EffortBuysShorterWires) {
  const std::string design =
      write("d.fab", "import std.netlists; design d { netlist = Multiplier(bits = 16); }");
  double longer = std::numeric_limits<double>::infinity();
  for (const char* effort : {"0", "0.25", "10"}) {
    ASSERT_EQ(build(design, {"--fabric", "k4_n4(tracks = 30)", "--effort", effort}).err, "");
    EXPECT_LT(figure("route.wirelength"), longer) << effort;
    longer = figure("route.wirelength");
  }
}

}  // namespace
}  // namespace fabc::test
