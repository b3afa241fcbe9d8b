#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Robustness : public Sandbox {
 protected:
  std::string design(const std::string& netlist, const std::string& rules = "") const {
    return write("d.fab",
                 concat("import std.netlists; design d { netlist = ", netlist, "; ", rules, " }"));
  }

  /// An ALU on a fabric whose pins meet few tracks. The width is the parameter `w`.
  std::string sparse(const std::string& box, int fc, int length) const {
    const std::string pins = concat("fc_in = ", fc, "%; fc_out = ", fc, "%;");
    return write("sparse.fab", concat("import std.fabrics; import std.netlists;\n",
                                      "fabric F(w = auto) extends k6_n10(tracks = w) { io { ", pins,
                                      " } routing island { switch_box = ", box, "; ", pins,
                                      " segment quad { length = ", length, "; } } }\n",
                                      "design d { netlist = Alu(bits = 8); fabric = F; }"));
  }
};

TEST_F(Robustness, PadsChangeSitesWhereTheirOwnMeetTooFewWires) {
  for (int seed = 1; seed <= 6; ++seed) {
    const Result result = build(design("Counter(bits = 8)"),
                                {"--fabric", "k6_n10(tracks = 16)", "--seed", concat(seed)});
    EXPECT_EQ(result.err, "") << seed;
  }
}

TEST_F(Robustness, NoWidthBelowTheNarrowestRoutes) {
  const std::string source = sparse("universal", 15, 4);
  ASSERT_EQ(build(source, {"-D", "w=min"}).err, "");
  const auto narrowest = static_cast<int>(figure("device.channel_width"));
  for (int width = 10; width < narrowest; width += 2)
    EXPECT_EQ(build(source, {"-D", concat("w=", width)}).status, 3) << width;
}

TEST_F(Robustness, AWideChannelThatFailsBlamesThePattern) {
  const std::string source = sparse("universal", 5, 1);
  for (int width = 62; width <= 70; width += 2) {
    const Result result = build(source, {"-D", concat("w=", width)});
    if (result.status != 0)
      expectFailure(result, 3, {"`switch_box`", "unconnected", "routes with"});
  }
  expectFailure(build(sparse("disjoint", 2, 1), {"-D", "w=100"}), 3,
                {"has no path", "`fc_in`", "leaves these pins unconnected"});
}

TEST_F(Robustness, AnOpenWidthStepsOverThoseThatLeavePinsUnconnected) {
  EXPECT_EQ(build(sparse("disjoint", 2, 1)).err, "");
}

TEST_F(Robustness, SpareRoomCostsLittleDelayOrWire) {
  const auto expectAsOnAFit = [&](const std::string& netlist, const std::string& rules) {
    SCOPED_TRACE(netlist);
    ASSERT_EQ(build(design(netlist), {"--fabric", "k4_n4(tracks = 24)"}).err, "");
    const double wire = figure("route.wirelength");
    const double delay = figure("timing.critical_path_ns");
    const std::string large = "k4_n4(tracks = 24, size = (60, 60))";
    ASSERT_EQ(build(design(netlist, rules), {"--fabric", large}).err, "");
    EXPECT_LT(figure("route.wirelength"), 1.25 * wire);
    EXPECT_LT(figure("timing.critical_path_ns"), 1.2 * delay);
  };
  expectAsOnAFit("Multiplier(bits = 12)", "");
  // A clock takes no wire, so its pin does not tie the design down.
  expectAsOnAFit("RegisterFile(words = 16, bits = 8)", "pin clk = (61, 60);");
}

}  // namespace
}  // namespace fabc::test
