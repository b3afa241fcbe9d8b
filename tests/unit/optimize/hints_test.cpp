#include "compiler/proof/gate_log.h"
#include "compiler/proof/merged_flip_flops.h"
#include "compiler/proof/proof.h"
#include "tests/unit/optimize/circuits.h"

namespace fabc::test {
namespace {

GateSteps damaged(const GateSteps& log, Random& random) {
  std::vector<std::vector<uint32_t>> steps;
  for (const auto id : log.steps.ids())
    steps.emplace_back(log.steps[id].begin(), log.steps[id].end());
  std::vector<uint32_t>& step = steps[random.below(steps.size())];
  uint32_t& number = step[random.below(step.size())];
  switch (random.below(7)) {
    case 0: number ^= 1; break;
    case 1: number += 2; break;
    case 2: number = random.below(number + 1); break;
    case 3: number = UINT32_MAX - random.below(3); break;
    case 4: step.resize(random.below(step.size())); break;
    case 5: step = steps[random.below(steps.size())]; break;
    default: steps.resize(random.below(steps.size()));
  }
  GateSteps result;
  for (const std::vector<uint32_t>& numbers : steps) {
    for (const uint32_t each : numbers) result.steps.push(each);
    result.steps.endList();
  }
  return result;
}

TEST(GateLog, ADamagedLogIsRefusedOrStillTellsTheTruth) {
  Random random(5);
  std::array<int, 2> seen{};
  for (int round = 0; round < 12; ++round) {
    const Netlist source = randomTwins(random, false);
    const Netlist result = optimizedForTest(source);
    const Netlist& golden = result.derivation->from ? *result.derivation->from : source;
    for (int attempt = 0; attempt < 100; ++attempt) {
      const CheckedHint checked =
          checkGateSteps(golden, damaged(*result.hint<GateSteps>(), random));
      if (++seen[checked.fault.empty() ? 1 : 0] % 4 == 0 && checked.fault.empty()) {
        ASSERT_TRUE(behaveAlike(golden, checked.netlist));
      }
    }
  }
  EXPECT_THAT(seen, ::testing::Each(::testing::Gt(50)));
}

TEST(GateLog, DoesNotProveADifferenceThatSimulationWouldMiss) {
  const auto wideAnd = [](uint64_t lastGate) {
    Circuit circuit;
    CellId all = circuit.input("first");
    for (int i = 0; i < 40; ++i)
      all = circuit.gate({all, circuit.input(concat('i', i))}, i == 20 ? lastGate : 0b1000);
    circuit.output(all);
    return circuit.netlist;
  };
  const Netlist result = optimizedForTest(wideAnd(0b1000));
  EXPECT_EQ(proveDerivation(wideAnd(0b1000), result).verdict, Verdict::Equivalent);
  EXPECT_EQ(proveDerivation(wideAnd(0b0010), result).verdict, Verdict::Different);
}

TEST(MergeProof, AcceptsOnlyRandomMergesThatKeepTheBehaviour) {
  Random random(6);
  std::array<int, 2> seen{};
  for (int round = 0; round < 150; ++round) {
    const Netlist source = randomTwins(random, false);
    Words names{""};
    for (const Cell& cell : source.cells) {
      if (cell.isFlipFlop()) names.push_back(cell.name);
    }
    const Netlist result = optimizedForTest(source);
    if (!result.derivation->from) continue;
    for (int attempt = 0; attempt < 10; ++attempt) {
      MergedFlipFlops merged = *result.derivation->from->hint<MergedFlipFlops>();
      if (merged.merges.empty() || random.below(2) == 0)
        merged.merges.push_back({names[random.below(names.size())]});
      MergedFlipFlops::Merge& merge = merged.merges[random.below(merged.merges.size())];
      if (random.below(2) == 0) merge.kept = names[random.below(names.size())];
      if (random.below(2) == 0) merge.inverted = !merge.inverted;
      const CheckedHint checked = checkMerges(source, merged);
      if (++seen[checked.fault.empty() ? 1 : 0] % 2 == 0 && checked.fault.empty()) {
        ASSERT_TRUE(behaveAlike(source, checked.netlist));
      }
    }
  }
  EXPECT_THAT(seen, ::testing::Each(::testing::Gt(30)));
}

TEST(MergeProof, RefusesEachWayInWhichTwoFlipFlopsCanPart) {
  Circuit twins;
  const CellId other = twins.input("other");
  const CellId data = twins.input("data");
  CellId rarelyNot = other;
  for (int i = 0; i < 30; ++i) rarelyNot = twins.either(rarelyNot, twins.input(concat('i', i)));
  const CellId nearlyData = twins.both(data, rarelyNot);
  twins.output(twins.delayed("a", data));
  const CellId second = twins.delayed("b", data);
  twins.output(second);
  const auto holdsAfter = [&](const std::function<void(Cell&)>& change) {
    Netlist netlist = twins.netlist;
    change(netlist.cells[second]);
    return checkMerges(netlist, {{{"b", "a"}}}).fault.empty();
  };
  EXPECT_TRUE(holdsAfter([](Cell& cell) { cell.initial = InitialValue::DontCare; }));
  EXPECT_FALSE(holdsAfter([](Cell& cell) { cell.initial = InitialValue::One; }));
  EXPECT_FALSE(holdsAfter([](Cell& cell) { cell.edge = Edge::Falling; }));
  EXPECT_FALSE(holdsAfter([&](Cell& cell) { cell.setClock(other); }));
  EXPECT_FALSE(holdsAfter([&](Cell& cell) { cell.setData(nearlyData); }));
  EXPECT_FALSE(holdsAfter([&](Cell& cell) {
    cell.clear = Trigger::Low;
    cell.inputs.push_back(rarelyNot);
  }));
  EXPECT_NE(checkMerges(twins.netlist, {{{"b", "a"}, {"a", "b"}}}).fault, "");
  EXPECT_NE(checkMerges(twins.netlist, {{{"b", "data"}}}).fault, "");
}

TEST(MergeProof, RefusesComplementsWhoseResetsCanClash) {
  Circuit circuit;
  const CellId data = circuit.input("data");
  const CellId up = circuit.input("up");
  const CellId down = circuit.input("down");
  const CellId a = circuit.delayed("a", data);
  const CellId b = circuit.delayed("b", circuit.invert(data), InitialValue::One);
  for (const CellId state : {a, b}) {
    circuit[state].clear = circuit[state].preset = Trigger::High;
    circuit[state].inputs.append({state == a ? down : up, state == a ? up : down});
    circuit.output(state);
  }
  EXPECT_NE(checkMerges(circuit.netlist, {{{"b", "a", true}}}).fault, "");
  EXPECT_EQ(optimizedForTest(circuit.netlist).count(CellKind::FlipFlop), 2);
}

}  // namespace
}  // namespace fabc::test
