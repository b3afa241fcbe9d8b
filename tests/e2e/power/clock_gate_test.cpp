#include "compiler/ir/netlist/clock_gates.h"
#include "compiler/proof/induction.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class ClockGating : public Sandbox {
 protected:
  /// As plain LUTs and flip-flops, in a file whose path it returns.
  std::string flatten(const std::string& declarations, const std::string& netlist) const {
    const std::string source = write("flat.fab", concat("import std.netlists;\n", declarations,
                                                        "\ndesign d { netlist = ", netlist, "; }"));
    EXPECT_EQ(build(source, {"--passes", "map", "--emit", "blif"}).err, "");
    return write("flat.blif", readFile(path("out/design.blif")));
  }

  std::string design(const std::string& lines) const {
    return write(
        "d.fab",
        "import std.fabrics; design d { netlist = load(\"flat.blif\"); fabric = k6_n10_lp; " +
            lines + " }");
  }

  const std::string flow = "map, clock_gate, pack, place, route, timing, power, verify";
  const std::string stages = R"(netlist Stages {
    clock clk; input load, a[20]; output y[20];
    reg first[20] on clk = 0; reg second[20] on clk = 5; reg third[20] on clk = 0;
    first <= load ? a : first; second <= first + 7; third <= ~second; y = third;
  })";
  const std::string hidden = R"(netlist Hidden {
    clock clk; input wanted, a[20]; output y[20];
    reg valid on clk = 0; reg staged[20] on clk = 0; reg result[20] on clk = 0;
    valid <= wanted; staged <= a; result <= valid ? staged + 3 : result; y = result;
  })";
};

TEST_F(ClockGating, HalvesTheClockOfARegisterFile) {
  const std::string source = flatten("", "RegisterFile(words = 16, bits = 20)");
  ASSERT_EQ(build(design("")).status, 0);
  const double ungated = figure("power.clock_pj_per_cycle");
  const double whole = figure("power.dynamic_pj_per_cycle");
  EXPECT_TRUE(
      abcFindsEqual(source, buildAndDecode(design(""), {"--passes", flow, "--emit", "blif"})));
  EXPECT_EQ(figure("clock_gate.gated_ffs"), 320);
  // A gate for each word would send the busy data to every cluster, and cost more than it saves.
  EXPECT_LT(figure("power.dynamic_pj_per_cycle"), whole);
  EXPECT_LT(figure("power.clock_pj_per_cycle"), ungated / 2);
  EXPECT_TRUE(abcFindsEqual(source, path("out/design.blif")));
  ASSERT_EQ(build(design("toggle_rate write_data = 0.01;"), {"--passes", flow}).err, "");
  EXPECT_EQ(figure("clock_gate.gates"), 16);
  EXPECT_LT(figure("netlist.luts"), 126);
}

TEST_F(ClockGating, RenamesANetWhoseValuesItChanges) {
  std::string ports = ".model m\n.inputs c e a\n";
  std::string cells;
  for (int i = 0; i < 20; ++i) {
    ports += concat(".inputs x", i, "\n.outputs q", i, '\n');
    cells += concat(".names e a x", i, " q", i, " d", i, "\n111- 1\n0--1 1\n.latch d", i, " q", i,
                    " re c 0\n");
  }
  ASSERT_EQ(build(write("in.blif", ports + cells + ".end\n"),
                  {"--fabric", "k6_n10_lp", "--passes", "map(mode = keep), clock_gate, verify",
                   "--emit", "blif"})
                .err,
            "");
  EXPECT_THAT(readFile(path("out/design.blif")), HasSubstr(".names a x0 d0$guarded\n"));
}

TEST_F(ClockGating, LeavesAloneWhatWouldNotRepay) {
  flatten(stages, "Stages");
  ASSERT_EQ(build(design("probability load = 0.99;"), {"--passes", flow}).err, "");
  EXPECT_EQ(figure("clock_gate.gated_ffs"), 0);
  const std::string rare = design("probability load = 0.1;");
  expectFailure(build(rare, {"--fabric", "k6_n10", "--passes", flow}), 0,
                {"[no-effect]", "k6_n10_lp"});
  EXPECT_EQ(figure("clock_gate.gated_ffs"), 0);
  ASSERT_EQ(build(rare, {"--fabric", "k6_n10", "--passes", "map, clock_gate", "--emit", "ir"}).err,
            "");
  EXPECT_GT(figure("clock_gate.gated_ffs"), 0);
  expectFailure(build(write("gated.fir", readFile(path("out/design.fir")))), 3,
                {"the fabric has none"});
}

TEST_F(ClockGating, CarriesAnEnableToLaterAndEarlierStages) {
  std::string source = flatten(stages, "Stages");
  EXPECT_TRUE(
      abcFindsEqual(source, buildAndDecode(design("probability load = 0.1;"), {"--passes", flow})));
  EXPECT_EQ(figure("clock_gate.gated_ffs"), 60);
  ASSERT_EQ(build(path("d.fab"), {"--passes", "map, clock_gate(sequential = false)"}).status, 0);
  EXPECT_EQ(figure("clock_gate.gated_ffs"), 20);
  source = flatten(hidden, "Hidden");
  EXPECT_TRUE(abcFindsEqual(
      source, buildAndDecode(design("probability wanted = 0.1;"), {"--passes", flow})));
  EXPECT_EQ(figure("clock_gate.gated_ffs"), 40);
}

TEST_F(ClockGating, InductionRefusesWhatDoesNotHold) {
  for (const auto& [text, name, input] :
       {std::tuple{stages, "Stages", "load"}, std::tuple{hidden, "Hidden", "wanted"}}) {
    flatten(text, name);
    const Design gated =
        compile(design(concat("probability ", input, " = 0.1;")), "k6_n10_lp", "map, clock_gate");
    const Derivation& step = *gated.netlist->derivation;
    ASSERT_TRUE(gated.netlist->hint<Invariant>() && step.from);
    const Invariant invariant = std::get<Invariant>(step.hint);
    const Netlist before = withoutClockGates(*step.from);
    const auto verdict = [&](const std::function<void(Netlist&, Invariant&)>& change) {
      Netlist after = *gated.netlist;
      Invariant claim = invariant;
      change(after, claim);
      return proveByInduction(before, withoutClockGates(after), claim).verdict;
    };
    const auto flag = [&](Netlist& netlist) -> Cell& {
      return *findNamed(netlist.cells, invariant.flag);
    };
    EXPECT_EQ(verdict([](Netlist&, Invariant&) {}), Verdict::Equivalent);
    EXPECT_EQ(verdict([](Netlist&, Invariant& claim) { claim.value = !claim.value; }),
              Verdict::Different);
    EXPECT_EQ(verdict([](Netlist&, Invariant& claim) { claim.flipFlops.pop_back(); }),
              Verdict::Different);
    EXPECT_EQ(verdict([&](Netlist& n, Invariant&) { flag(n).edge = Edge::Falling; }),
              Verdict::Different);
    EXPECT_EQ(verdict([&](Netlist& n, Invariant&) { flag(n).inputs[0] = CellId(5); }),
              Verdict::Different);
    EXPECT_EQ(verdict([&](Netlist& n, Invariant&) {
                flag(n).initial =
                    flag(n).initial == InitialValue::One ? InitialValue::Zero : InitialValue::One;
              }),
              Verdict::Different);
  }
}

TEST_F(ClockGating, TheTimerChecksTheEnable) {
  flatten(
      "netlist R { clock clk; input load, a[20]; output y[20]; reg q[20] on clk = 0; q <= load ? a "
      ": q; y = q; }",
      "R");
  write("lead.fab",
        "import std.fabrics; fabric Lead extends k6_n10_lp { cluster { gate_lead = 7 ns; } }");
  ASSERT_EQ(build(design(""), {"--passes", flow, "--fabric", path("lead.fab")}).err, "");
  EXPECT_GT(figure("timing.critical_path_ns"), 7);
  EXPECT_EQ(figureText("timing.path.0.name"), "\"load\"");
}

TEST_F(ClockGating, KeepsClocksAndEdgesApart) {
  Random random(11);
  double gated = 0;
  for (int round = 0; round < 12; ++round) {
    std::string text = randomBlif({.inputs = 6, .luts = 30, .flipFlops = 4, .clocks = 2}, random);
    std::string more = ".outputs";
    std::string logic;
    for (int group = 0; group < 4; ++group) {
      const std::string enable = concat(" i", group, ' ', random.below(2) == 0 ? "i5" : "o0");
      const std::string clock =
          concat(random.below(2) == 0 ? " re clk" : " fe clk", random.below(2));
      for (int bit = 0; bit < 10; ++bit) {
        const std::string q = concat('r', group, '_', bit);
        more += ' ' + q;
        logic += concat(".names", enable, ' ', bit == 0 ? "o1" : concat('r', group, '_', bit - 1),
                        ' ', q, " d", q, "\n101- 1\n0--1 1\n-1-1 1\n.latch d", q, ' ', q, clock,
                        ' ', random.below(2), '\n');
      }
    }
    const std::string input =
        write("in.blif", text.insert(text.rfind(".end"), more + '\n' + logic));
    const std::string decoded = buildAndDecode(
        input, {"--fabric", round % 2 == 0 ? "k6_n10_lp" : "k6_n10_blocks", "--passes", flow});
    EXPECT_TRUE(abcFindsEqual(input, decoded));
    gated += figure("clock_gate.gated_ffs");
  }
  EXPECT_GT(gated, 120);
}

}  // namespace
}  // namespace fabc::test
