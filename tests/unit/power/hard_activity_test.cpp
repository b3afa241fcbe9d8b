// The simulators, on netlists with hard cells and load controls.
#include "compiler/ir/netlist/stimulus.h"
#include "compiler/power/cycle_simulator.h"
#include "compiler/power/glitches.h"
#include "tests/unit/optimize/hard_circuits.h"

namespace fabc::test {
namespace {

TEST(HardActivity, EachRunIsThatOfAPlainSimulator) {
  Random random(4);
  for (int round = 0; round < 60; ++round) {
    const Netlist netlist = randomHardNetlist(random);
    if (llvm::any_of(netlist.cells, [](const Cell& c) { return c.primitive == userPrimitive(); }))
      continue;
    CycleSimulator simulator(netlist, round);
    const auto valueOf = [&](CellId net) { return ((simulator.values()[net] >> round) & 1) != 0; };
    OneRun run(netlist);
    for (int cycle = 0; cycle < 24; ++cycle) {
      run.settle(valueOf);
      for (const CellId id : netlist.cells.ids())
        ASSERT_EQ(valueOf(id), run[id]) << netlist.displayName(id) << " in round " << round;
      run.tick();
      simulator.step();
    }
  }
}

TEST(HardActivity, CountsHowOftenEachCellIsUsed) {
  Circuit circuit;
  const Bits in = addInputs(circuit, "i", 5);
  const Memory shape{.words = 2,
                     .width = 1,
                     .addressBits = 1,
                     .lane = 1,
                     .accesses = {{}, {.writes = false, .edge = Edge::Falling}}};
  const Bits word =
      addHardCell(circuit, makePrimitive(shape),
                  {circuit.clock, in[0], in[1], in[2], in[3], circuit.clock, in[0], in[4]});
  const Bits product = addHardCell(circuit, makePrimitive(Product{1, 1}), {in[0], in[1]});
  Bits pins(userPrimitive()->inputs, in[4]);
  pins[userPrimitive()->ports[0].first] = circuit.clock;
  const Bits unit = addHardCell(circuit, userPrimitive(), pins);
  circuit.netlist.constraints.stimulus =
      std::make_shared<const Stimulus>(Stimulus{.given = {{"i4", {0.1F, 0.18F}}}});
  const Activity activity =
      runActivity(circuit.netlist, 1, 256, 0, smallBlockFabric()->blocks).activity;
  const auto rateOf = [&](const Bits& outputs) {
    return rateOfUse(activity, circuit[outputs[0]].inputs[0]);
  };
  EXPECT_NEAR(rateOf(word), 0.75 + 0.1, 0.02);
  EXPECT_NEAR(rateOf(product), 0.75, 0.02);
  EXPECT_NEAR(rateOf(unit), 0.18, 0.02);
  EXPECT_NEAR(activity[word[1]].toggles, 0.05, 0.015);
  EXPECT_NEAR(activity[unit[0]].toggles, 0.125, 0.02);
  EXPECT_NEAR(estimateActivity(circuit.netlist, 1)[unit[0]].toggles, 0.25, 0.02);
}

TEST(HardActivity, PulsesEndWhereTheNetsSettle) {
  Random random(5);
  ThreadPool pool(1);
  uint64_t glitchesOfSums = 0;
  for (int round = 0; round < 12; ++round) {
    const Design design = runPasses(randomHardNetlist(random), "map");
    const Parasitics parasitics(design);
    const std::vector<Transitions> samples = runActivity(*design.netlist, 1, 16, 64).samples;
    const ToggleCounts counts = countToggles(parasitics, samples, 63, false, pool);
    for (const BlockId id : parasitics.graph.elements()) {
      ASSERT_GE(counts.timed[id], counts.settled[id]);
      const uint64_t glitches = counts.timed[id] - counts.settled[id];
      ASSERT_EQ(glitches % 2, 0);
      glitchesOfSums += parasitics.graph[id].isAdder() ? glitches : 0;
    }
  }
  EXPECT_GT(glitchesOfSums, 0);
}

}  // namespace
}  // namespace fabc::test
