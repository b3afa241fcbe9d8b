#include "passes/guard/guard.h"

#include "compiler/ir/netlist/clock_gates.h"
#include "compiler/power/clock_rules.h"
#include "compiler/proof/equivalence.h"
#include "compiler/proof/rewrite_log.h"
#include "compiler/support/diagnostics.h"
#include "passes/guard/depth_limits.h"
#include "passes/map/map.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using namespace fabc::guard;
using namespace fabc::map;

using SharedNetlist = std::shared_ptr<const Netlist>;

SharedNetlist share(Netlist netlist) { return std::make_shared<const Netlist>(std::move(netlist)); }

CellId find(const Netlist& netlist, const std::string& name) {
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].name == name) return id;
  }
  ADD_FAILURE() << "no net " << name;
  return CellId(0);
}

double togglesOf(const Netlist& netlist) {
  return lutToggles(netlist, estimateActivity(netlist, 77));
}

double loadOf(const Netlist& netlist) { return estimateSwitching(netlist, 77).load; }

Netlist withStimulus(Netlist netlist, Stimulus stimulus) {
  netlist.constraints.stimulus = std::make_shared<const Stimulus>(std::move(stimulus));
  return netlist;
}

/// `y` shows the parity `x` while `s` is 1. Only `x` has a free pin of four, and no remapping or
/// rewiring can do without it.
const char* const kSelectedParity =
    ".model m\n.inputs a b c s d e\n.outputs y\n.names a b c x\n100 1\n010 1\n001 1\n111 1\n"
    ".names x s d e y\n111- 1\n01-1 1\n-011 1\n.end\n";

TEST(Guard, HoldsALutWhileItsReaderIgnoresIt) {
  const SharedNetlist before =
      share(withStimulus(parseBlif(kSelectedParity), {.given = {{"s", {0.05F, 0.02F}}}}));
  const GuardResult result = guardNetlist(before, 4, {}, 1);
  const Netlist& after = *result.netlist;
  const CellId held = find(after, "x$guarded");
  EXPECT_THAT(after.cells[held].inputs, ::testing::Contains(find(after, "s")));
  EXPECT_LT(estimateActivity(after, 77)[held].toggles, 0.033);
  EXPECT_EQ(result.statistics.guards, 1);
  EXPECT_TRUE(exhaustivelyEqual(*before, after));
}

TEST(Guard, LeavesTheNetlistAloneWhenTheGuardWouldCostMoreThanItSaves) {
  const SharedNetlist before =
      share(withStimulus(parseBlif(kSelectedParity), {.given = {{"s", {0.9F, 0.2F}}}}));
  const GuardResult result = guardNetlist(before, 4, {}, 1);
  EXPECT_EQ(result.netlist, before);
  EXPECT_EQ(result.statistics.loadSaved(), 0);
}

TEST(Guard, DropsTheMeasuredActivityOfLutsThatItChanges) {
  const SharedNetlist before =
      share(withStimulus(parseBlif(kSelectedParity),
                         {.measured = {{"s", {0.05F, 0.02F}}}, .measuredLuts = {{"x", {}}}}));
  const SharedNetlist after = guardNetlist(before, 4, {}, 1).netlist;
  EXPECT_TRUE(after->constraints.stimulus->measuredLuts.empty());
  EXPECT_EQ(after->constraints.stimulus->measured.size(), 1);
}

TEST(Guard, KeepsTheFunctionAndTheLimitsOfRandomNetlists) {
  Random random(5);
  int changed = 0;
  for (int round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    const int lutSize = random.between(2, 8);
    const bool keepDepth = round % 3 != 0;
    const Netlist source = parseBlif(randomBlif({.inputs = 5,
                                                 .outputs = 4,
                                                 .luts = random.between(0, 80),
                                                 .flipFlops = round % 3,
                                                 .widest = lutSize,
                                                 .bothEdges = true},
                                                random));
    const SharedNetlist before = share(round % 2 == 0 ? source : keepStructure(source, lutSize));
    const SharedNetlist after = guardNetlist(before, lutSize, {keepDepth}, round).netlist;
    ASSERT_TRUE(exhaustivelyEqual(source, *after));
    ASSERT_EQ(proveEquivalent(source, *after).verdict, Verdict::Equivalent);
    ASSERT_LE(after->widestLut(), lutSize);
    ASSERT_LE(after->depth(), keepDepth ? before->depth() : before->depth() * 3 / 2 + 2);
    ASSERT_EQ(after->count(CellKind::FlipFlop), before->count(CellKind::FlipFlop));
    ASSERT_LE(loadOf(*after), loadOf(*before));
    changed += after != before ? 1 : 0;
  }
  EXPECT_GT(changed, 53);
}

class GuardedUnit : public Sandbox {
 protected:
  SharedNetlist before_ = compile(sourcePath("examples/guarded.fab"), "k6_n10", "map").netlist;
  GuardResult result_ = guardNetlist(before_, 6, {.keepDepth = false}, 1);
};

TEST_F(GuardedUnit, HasItsOperandsHeldAndEveryStepReplays) {
  EXPECT_GE(result_.statistics.units, 1);
  EXPECT_LT(togglesOf(*result_.netlist), 0.41 * togglesOf(*before_));
  int logs = 0;
  for (SharedNetlist link = result_.netlist; link != before_; link = link->derivation->from) {
    const auto* log = link->hint<RewriteSteps>();
    if (log == nullptr) continue;
    const Replay replayed = replay(*link->derivation->from, *log, 10'000);
    ASSERT_TRUE(replayed.netlist.has_value());
    // With no conflict allowed, only hashing can prove it.
    Netlist bare = *link;
    bare.derivation = nullptr;
    Netlist rebuilt = replayed.netlist.value_or(Netlist());
    EXPECT_EQ(proveEquivalent(rebuilt, bare, {0}).verdict, Verdict::Equivalent);
    ++logs;
  }
  EXPECT_GT(logs, 0);
}

TEST_F(GuardedUnit, NoDamageToItsLogYieldsAnotherFunction) {
  SharedNetlist link = result_.netlist;
  while (link->derivation->from != before_ &&
         link->derivation->from->hint<RewriteSteps>() != nullptr)
    link = link->derivation->from;
  const Netlist& start = *link->derivation->from;
  const auto& log = link->hint<RewriteSteps>()->steps;
  Random random(2);
  int refused = 0;
  for (int round = 0; round < 40; ++round) {
    const size_t victim = random.below(log.items().size());
    RewriteSteps damaged;
    for (size_t at = 0; const auto step : log.ids()) {
      for (const uint32_t number : log[step])
        damaged.steps.push(at++ == victim ? number ^ (1U << random.below(round % 2 == 0 ? 3 : 32))
                                          : number);
      damaged.steps.endList();
    }
    std::optional<Netlist> replayed = replay(start, damaged, 10'000).netlist;
    refused += replayed ? 0 : 1;
    if (!replayed) continue;
    replayed->derivation = nullptr;
    ASSERT_NE(proveEquivalent(start, *replayed, {0}).verdict, Verdict::Different) << round;
  }
  EXPECT_GT(refused, 20);
}

TEST(RewriteLog, AWrongStepProvesNothing) {
  // The new function is wrong on one of 2^40 patterns, which simulation does not find.
  std::string ports;
  for (int i = 0; i < 40; ++i) ports += concat(" a", i);
  const Netlist golden =
      mapAfresh(parseBlif(concat(".model m\n.inputs", ports, "\n.outputs y\n.names", ports, " y\n",
                                 std::string(40, '1'), " 1\n.end")),
                4);
  const CellId root = golden.outputs[0].driver;
  const Rewrite zero{golden.cells[root].inputs[0], {}, TruthTable()};
  for (const bool inWindow : {true, false}) {
    RewriteLog log;
    if (inWindow)
      log.addInWindow(10, zero);
    else
      log.addWhileHidden(golden.cells[root].inputs[1], false, {&zero, 1});
    Netlist wrong = golden;
    wrong.cells[zero.lut].inputs = {};
    wrong.cells[zero.lut].function = {};
    wrong.derivation = std::make_shared<const Derivation>(Derivation{nullptr, log.steps()});
    EXPECT_FALSE(replay(golden, log.steps(), 10'000).netlist.has_value());
    EXPECT_EQ(proveEquivalent(golden, wrong).verdict, Verdict::Different);
  }
}

const char* const kTwoClocks =
    ".model m\n.inputs fast slow a b e\n.outputs p q r\n.names a b x\n11 1\n.latch x p re fast 0\n"
    ".names a q y1\n10 1\n.names y1 b y2\n10 1\n.names y2 e y\n10 1\n.latch y q re slow 0\n"
    ".names e b on\n11 1\n.names on fast gated\n11 1\n.latch a r re gated 0\n.end\n";

TEST(ClockRules, KeepGuardsFromClocksOtherDomainsAndFalsePaths) {
  Netlist netlist = parseBlif(kTwoClocks);
  netlist.cells[find(netlist, "e")].constraintSet = netlist.constraints.sets.add({.falseFrom = 1});
  const ClockRules rules(netlist);
  const auto mayRead = [&](const std::string& lut, const std::string& input) {
    return rules.mayRead(find(netlist, lut), find(netlist, input));
  };
  EXPECT_TRUE(rules.mayRewrite(find(netlist, "x")));
  EXPECT_FALSE(rules.mayRewrite(find(netlist, "on")));
  EXPECT_FALSE(rules.mayRewrite(find(netlist, "gated")));
  EXPECT_TRUE(mayRead("y", "q"));
  EXPECT_TRUE(mayRead("y1", "x"));
  EXPECT_FALSE(mayRead("y", "p"));
  EXPECT_FALSE(mayRead("x", "y1"));
  EXPECT_FALSE(mayRead("x", "fast"));

  netlist = parseBlif(kSelectedParity);
  EXPECT_TRUE(ClockRules(netlist).mayRead(find(netlist, "x"), find(netlist, "s")));
  netlist.cells[find(netlist, "s")].constraintSet = netlist.constraints.sets.add({.falseFrom = 1});
  EXPECT_FALSE(ClockRules(netlist).mayRead(find(netlist, "x"), find(netlist, "s")));
}

TEST(DepthLimits, DoNotLendTheSlackOfASlowClockToAFastOne) {
  Netlist netlist = parseBlif(kTwoClocks);
  const auto limitOfX = [&] {
    return DepthLimits(netlist, true).ofDrivers(netlist)[find(netlist, "x")];
  };
  EXPECT_EQ(limitOfX(), 3);
  netlist.cells[find(netlist, "p")].constraintSet = netlist.constraints.sets.add({.period = 1000});
  EXPECT_EQ(limitOfX(), 1);
}

TEST(GatedNetlists, AreKeptByMapAndRefusedByGuard) {
  Netlist netlist = parseBlif(
      ".model m\n.inputs c d e\n.outputs q on\n.names e on\n1 1\n.latch d q re c 0\n.end\n");
  const CellId gate = netlist.cells.add({.kind = CellKind::ClockGate,
                                         .name = "gate",
                                         .inputs = {find(netlist, "on"), find(netlist, "c")}});
  netlist.cells[find(netlist, "q")].inputs[1] = gate;
  netlist.derivation = std::make_shared<const Derivation>(Derivation{.hint = Invariant{}});
  const Netlist kept = keepStructure(netlist, 4);
  EXPECT_EQ(countGatedFlipFlops(kept), 1);
  EXPECT_EQ(kept.cells[find(kept, "gate")].enable(), find(kept, "e"));
  EXPECT_EQ(kept.derivation, netlist.derivation);
  EXPECT_THROW(guardNetlist(share(kept), 4, {}, 1), Diagnostic);
}

}  // namespace
}  // namespace fabc::test
