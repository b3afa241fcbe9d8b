// Each kind of guard, on a netlist so full that nothing else would help. `x` is the LUT to hold.
#include "passes/guard/local_guards.h"

#include "compiler/ir/netlist/stimulus.h"
#include "compiler/proof/equivalence.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using namespace fabc::guard;

using ::testing::Contains;
using ::testing::IsSupersetOf;

TruthTable pin(int index) { return TruthTable::variable(6, index); }
TruthTable operator^(const TruthTable& a, const TruthTable& b) { return (a & ~b) | (~a & b); }

class LocalGuard : public ::testing::Test {
 protected:
  CellId input(NetActivity activity = {}) {
    const std::string name = concat("i", netlist_.cells.size());
    stimulus_.given[name] = activity;
    return netlist_.cells.add({.kind = CellKind::Input, .name = name});
  }
  CellId select(float probability) { return input({probability, 0.02F}); }

  /// A LUT of `width` inputs: the given ones, and then fresh ones.
  CellId lut(CellList inputs, const TruthTable& function, int width = 6) {
    while (std::ssize(inputs) < width) inputs.push_back(input());
    std::array source{0, 1, 2, 3, 4, 5};
    std::fill(source.begin() + width, source.end(), -1);
    return netlist_.addLut(inputs, function.rewired(width, source));
  }
  CellId parityOfFour() { return lut({}, pin(0) ^ pin(1) ^ pin(2) ^ pin(3), 4); }
  void show(CellId driver) {
    netlist_.outputs.push_back({.name = concat("o", driver.index()), .driver = driver});
  }

  Workspace prepare(bool keepDepth = true) {
    netlist_.constraints.stimulus = std::make_shared<const Stimulus>(stimulus_);
    return {netlist_, 6, DepthLimits(netlist_, keepDepth), 1};
  }
  Workspace guard(bool keepDepth = true) {
    Workspace workspace = prepare(keepDepth);
    GuardStatistics statistics;
    guardEachLut(workspace, workspace.schedule(), 1, statistics);
    Netlist result = workspace.result(nullptr);
    result.derivation = nullptr;
    EXPECT_EQ(proveEquivalent(netlist_, result).verdict, Verdict::Equivalent);
    return workspace;
  }

  /// Pin 0 forces it to 0.
  const TruthTable gated_ = pin(0) & (pin(1) ^ pin(2) ^ pin(3) ^ pin(4) ^ pin(5));
  /// Pin 0 hides pin 1 alone.
  const TruthTable trimmed_ = (pin(0) & pin(1)) ^ pin(2) ^ pin(3) ^ pin(4) ^ pin(5);

 private:
  Netlist netlist_;
  Stimulus stimulus_;
};

TEST_F(LocalGuard, ComesFromAGatingOrATrimmingInputOfEitherSense) {
  std::vector<std::pair<CellId, CellId>> held;
  for (const TruthTable& reader : {gated_, trimmed_}) {
    for (const bool activeLow : {false, true}) {
      const auto [x, s] = held.emplace_back(parityOfFour(), select(activeLow ? 0.9F : 0.1F));
      show(lut({s, x}, activeLow ? reader.withInputInverted(0) : reader));
    }
  }
  const Workspace after = guard();
  for (const auto& [x, s] : held) {
    EXPECT_THAT(after.network()[x].inputs, Contains(s));
    EXPECT_LT(after.toggles(x), 0.07);
  }
}

TEST_F(LocalGuard, ReachesBackThroughALutWithNoFreePin) {
  const CellId x = parityOfFour();
  const CellId s = select(0.1F);
  show(lut({s, lut({x}, pin(0) ^ pin(1) ^ pin(2) ^ pin(3) ^ pin(4) ^ pin(5))}, gated_));
  EXPECT_THAT(guard().network()[x].inputs, Contains(s));
}

TEST_F(LocalGuard, NeedsEveryReaderBlocked) {
  const CellId x = parityOfFour();
  show(lut({select(0.1F), x}, gated_));
  show(lut({x}, pin(0) ^ pin(1) ^ pin(2) ^ pin(3) ^ pin(4) ^ pin(5)));
  EXPECT_EQ(guard().network()[x].inputs.size(), 4);
}

TEST_F(LocalGuard, MayBeOneOfSeveral) {
  const CellId x = parityOfFour();
  const CellId s = select(0.4F);
  const CellId t = select(0.4F);
  for (int reader = 0; reader < 4; ++reader)
    show(lut({s, t, x}, (pin(0) & pin(1) & pin(2)) ^ pin(3) ^ pin(4) ^ pin(5)));
  EXPECT_THAT(guard().network()[x].inputs, IsSupersetOf({s, t}));
}

TEST_F(LocalGuard, HoldsTheLikelierValue) {
  const TruthTable mostlyHigh = pin(0) | (pin(1) ^ pin(2));
  const CellId high = lut({}, mostlyHigh, 3);
  const CellId low = lut({}, ~mostlyHigh, 3);
  for (const CellId x : {high, low}) show(lut({select(0.1F), x}, trimmed_));
  const Workspace after = guard();
  EXPECT_GT(after.duty(high), 0.95);
  EXPECT_LT(after.duty(low), 0.05);
}

TEST_F(LocalGuard, IsAnEarlierNetThatImpliesTheBlockIfDepthIsKept) {
  const CellId x = parityOfFour();
  const CellId s = select(0.1F);
  const CellId late = lut({s}, gated_);
  show(lut({late, x}, trimmed_));
  const Workspace after = guard();
  EXPECT_THAT(after.network()[x].inputs, Contains(s));
  EXPECT_EQ(after.network()[x].level, 1);
}

TEST_F(LocalGuard, IsALateNetOnlyIfDepthMayGrow) {
  const CellId x = parityOfFour();
  const CellList slow{select(0.6F), select(0.6F), select(0.6F), select(0.6F)};
  // No one of its inputs says anything about it.
  const CellId late = lut(slow, (pin(0) ^ pin(1)) & (pin(2) ^ pin(3)), 4);
  show(lut({late, x}, trimmed_));
  EXPECT_THAT(guard().network()[x].inputs, Not(Contains(late)));
  EXPECT_THAT(guard(false).network()[x].inputs, Contains(late));
}

TEST_F(LocalGuard, PaysForTheGlitchesOfALateInput) {
  const CellId early = input();
  const CellId late = parityOfFour();
  const CellId x = lut({early}, pin(0) ^ pin(1), 2);
  show(x);
  show(late);
  const Workspace workspace = prepare();
  const LutNetwork::Node& node = workspace.network()[x];
  EXPECT_EQ(workspace.hazardCost(x, node.inputs, node.covers()), 0);
  // Both inputs change in a quarter of the cycles, and then `x` toggles twice.
  EXPECT_GT(workspace.hazardCost(x, {early, late}, node.covers()), 0.92);
}

}  // namespace
}  // namespace fabc::test
