#include "compiler/power/activity.h"

#include "compiler/logic/simulation.h"
#include "compiler/support/random.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

TEST(LogicProgram, AgreesWithTheTablesAtEveryWidth) {
  Random random(1);
  Netlist netlist;
  for (int i = 0; i < kMaxLutSize; ++i) netlist.cells.add({.kind = CellKind::Input});
  for (int i = 0; i < 400; ++i) {
    TruthTable function(i % (kMaxLutSize + 1));
    for (uint32_t row = 0; row < function.rows(); ++row) {
      if (random.below(2 + i % 7) == 0) function.set(row);
    }
    CellList inputs;
    for (int pin = 0; pin < function.inputs(); ++pin)
      inputs.emplace_back(random.below(kMaxLutSize));
    netlist.addLut(inputs, function);
  }
  LogicProgram program(netlist);
  IdVector<CellId, uint64_t> values = program.makeValues();
  for (const CellId id : netlist.cells.ids()) {
    values[id] = random.next();
    if (netlist.cells[id].isLut()) program.add(id, netlist.cells[id]);
  }
  IdVector<CellId, uint64_t> expected = values;
  simulate(netlist, expected);
  program.run(values);
  for (const CellId id : netlist.cells.ids()) ASSERT_EQ(values[id], expected[id]) << id.index();
}

class Activities : public Sandbox {
 protected:
  std::map<std::string, NetActivity> of(const std::string& blif, const Stimulus& stimulus = {}) {
    Netlist netlist = *compile(write("in.blif", blif), "k4_n4", "map").netlist;
    netlist.constraints.stimulus = std::make_shared<const Stimulus>(stimulus);
    const Activity activity = estimateActivity(netlist, 1, 1024);
    std::map<std::string, NetActivity> byName;
    for (const CellId id : netlist.cells.ids()) byName[netlist.cells[id].name] = activity[id];
    return byName;
  }
};

TEST_F(Activities, FollowTheInputsStatistics) {
  const std::string gate = ".model m\n.inputs a b\n.outputs y\n.names a b y\n11 1\n.end\n";
  EXPECT_NEAR(of(gate)["y"].probability, 0.25, 0.01);
  EXPECT_NEAR(of(gate)["y"].toggles, 0.375, 0.01);
  auto biased = of(gate, {.given = {{"a", {0.8F, 0.1F}}, {"b", {1, 0}}}});
  EXPECT_NEAR(biased["y"].probability, 0.8, 0.02);
  EXPECT_NEAR(biased["y"].toggles, 0.1, 0.01);
  EXPECT_EQ(biased["b"].toggles, 0);
}

TEST_F(Activities, ARippleCounterHalvesAtEachStageOnEitherEdge) {
  auto nets =
      of(".model m\n.inputs clk\n.outputs q2\n.latch n0 q0 re clk 0\n.latch n1 q1 fe q0 0\n"
         ".latch n2 q2 re n1 0\n.names q0 n0\n0 1\n.names q1 n1\n0 1\n.names q2 n2\n0 1\n.end\n");
  EXPECT_EQ(nets["clk"].toggles, 2);
  EXPECT_NEAR(nets["q0"].toggles, 1, 0.002);
  EXPECT_NEAR(nets["q1"].toggles, 0.5, 0.002);
  EXPECT_NEAR(nets["q2"].toggles, 0.25, 0.002);
}

}  // namespace
}  // namespace fabc::test
