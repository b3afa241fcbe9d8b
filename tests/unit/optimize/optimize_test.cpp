#include "backends/blif/blif_writer.h"
#include "compiler/ir/netlist/stimulus.h"
#include "compiler/proof/proof.h"
#include "passes/map/map.h"
#include "tests/support/designs.h"
#include "tests/unit/optimize/circuits.h"

namespace fabc::test {
namespace {

using Optimize = Sandbox;
using ::testing::ElementsAre;
using ::testing::UnorderedElementsAre;

/// Also checks the result, by simulation and by the proof.
Netlist checkedOptimized(const Netlist& netlist, int lutSize = 6) {
  Netlist result = optimizedForTest(netlist, lutSize);
  EXPECT_TRUE(behaveAlike(netlist, result));
  const EquivalenceResult proof = proveDerivation(netlist, result, {.conflictLimit = 0});
  EXPECT_EQ(proof.verdict, Verdict::Equivalent) << proof.reason;
  return result;
}

Words flipFlopsOf(const Netlist& netlist) {
  Words names;
  for (const Cell& cell : netlist.cells) {
    if (cell.isFlipFlop()) names.push_back(cell.name);
  }
  return names;
}

const Cell* cellNamed(const Netlist& netlist, const std::string& name) {
  const auto found = llvm::find_if(netlist.cells, [&](const Cell& c) { return c.name == name; });
  return found == netlist.cells.end() ? nullptr : &*found;
}

/// Each request overrides those before it.
CellId addPriorityChain(Circuit& circuit, int length) {
  CellId chosen = circuit.input("fallback");
  for (int i = 0; i < length; ++i) {
    const CellId request = circuit.input(concat("request", i));
    chosen = circuit.choose(request, circuit.input(concat("value", i)), chosen);
  }
  return chosen;
}

TEST_F(Optimize, KeepsTheBehaviourAndTheNamesOfRandomMachines) {
  Random random(1);
  size_t removed = 0;
  for (int round = 0; round < 120 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const Netlist netlist = randomTwins(random, round % 3 == 0);
    const Netlist result = checkedOptimized(netlist, random.between(2, 8));
    EXPECT_LE(result.widestLut(), 2);
    removed += flipFlopsOf(withoutDeadCells(netlist)).size() - flipFlopsOf(result).size();
  }
  EXPECT_GT(removed, 100);
}

TEST_F(Optimize, AgreesWithAbc) {
  Random random(2);
  for (int round = 0; round < 8; ++round) {
    const Netlist netlist = randomTwins(random, true);
    EXPECT_TRUE(abcFindsEqual(write("before.blif", blifText(netlist)),
                              write("after.blif", blifText(optimizedForTest(netlist)))));
  }
}

TEST_F(Optimize, MergesLongPipelinesThatSimulationNeverFills) {
  constexpr int kStages = 3000;
  Circuit circuit;
  const CellId enable = circuit.input("enable");
  const CellId data = circuit.input("data");
  for (const CellId start : {data, data, circuit.invert(data), circuit.gate({}, 0)}) {
    CellId last = start;
    for (int i = 0; i < kStages; ++i) {
      const CellId stage = circuit.flipFlop(concat('p', circuit.netlist.outputs.size(), '_', i));
      const CellId next = circuit.choose(enable, last, stage);
      circuit[stage].setData(next);
      last = stage;
    }
    circuit.output(last);
  }
  const Netlist result = optimizedForTest(circuit.netlist);
  EXPECT_EQ(result.count(CellKind::FlipFlop), 2 * kStages);
  EXPECT_EQ(proveDerivation(circuit.netlist, result).verdict, Verdict::Equivalent);
}

TEST_F(Optimize, MergesComplementsAndKeepsTheBetterName) {
  Circuit circuit;
  const CellId enable = circuit.input("enable");
  const CellId data = circuit.input("data");
  const auto load = [&](const std::string& name, CellId value, InitialValue initial) {
    const CellId state = circuit.flipFlop(name, initial);
    const CellId next = circuit.choose(enable, value, state);
    circuit[state].setData(next);
    return state;
  };
  circuit.output(circuit.both(data, load("q", data, InitialValue::Unknown)));
  circuit.output(load("drives_a_port", circuit.invert(data), InitialValue::One));
  circuit.output(circuit.both(data, circuit.delayed("longer", enable)));
  circuit.output(circuit.both(enable, circuit.delayed("short", enable)));
  circuit.netlist.constraints.stimulus =
      std::make_shared<const Stimulus>(Stimulus{.measured = {{"q", {0.25, 0.125}}}});
  const Netlist result = checkedOptimized(circuit.netlist);
  EXPECT_THAT(flipFlopsOf(result), UnorderedElementsAre("drives_a_port", "short"));
  EXPECT_EQ(result.constraints.stimulus->measured.at("drives_a_port").probability, 0.75);
}

TEST_F(Optimize, LeavesFlipFlopsThatDifferInMoreThanTheirData) {
  Circuit circuit;
  const CellId data = circuit.input("data");
  const CellId other = circuit.input("other");
  const auto add = [&](const std::string& name, CellId value) -> Cell& {
    circuit.output(circuit.delayed(name, value));
    return circuit[circuit.netlist.outputs.back().driver];
  };
  auto& sets = circuit.netlist.constraints.sets;
  add("plain", data);
  add("kept", data).keep = Keep::Boundary;
  add("falling", data).edge = Edge::Falling;
  add("high", data).initial = InitialValue::One;
  add("clocked", data).setClock(other);
  add("placed", data).constraintSet = sets.add({.regions = 1});
  add("untimed", data).constraintSet = sets.add({.falseTo = 1});
  const CellId zero = circuit.gate({}, 0);
  add("kept_zero", zero).keep = Keep::Always;
  Cell& preset = add("preset", zero);
  preset.preset = Trigger::High;
  preset.inputs.push_back(other);
  const Words staying = flipFlopsOf(circuit.netlist);
  add("plain_again", data);
  Cell& cleared = add("cleared", zero);
  cleared.clear = Trigger::Low;
  cleared.inputs.push_back(other);
  EXPECT_EQ(flipFlopsOf(checkedOptimized(circuit.netlist)), staying);
}

TEST_F(Optimize, NeitherMergesNorDropsNorReachesThroughKeptNets) {
  Circuit circuit;
  const CellId a = circuit.input("a");
  const CellId b = circuit.input("b");
  const auto kept = [&](const std::string& name, Keep keep) {
    const CellId gate = circuit.both(a, b);
    circuit[gate].name = name;
    circuit[gate].keep = keep;
    return gate;
  };
  kept("unread", Keep::Always);
  kept("dead", Keep::Boundary);
  const CellId first = kept("first", Keep::Boundary);
  circuit.output(circuit.differ(first, kept("second", Keep::Always)));
  const Netlist result = checkedOptimized(circuit.netlist);
  EXPECT_EQ(cellNamed(result, "dead"), nullptr);
  for (const char* name : {"unread", "first", "second"}) {
    ASSERT_NE(cellNamed(result, name), nullptr) << name;
    EXPECT_EQ(cellNamed(result, name)->keep, cellNamed(circuit.netlist, name)->keep);
  }
  EXPECT_FALSE(result.cells[result.outputs[0].driver].inputs.empty());
}

TEST_F(Optimize, LeavesTheGateThatCoversAHazardOnAClock) {
  const auto gatesWhenUsedAs = [](size_t pin) {
    Circuit circuit;
    const CellId select = circuit.input("select");
    const CellId a = circuit.input("a");
    const CellId b = circuit.input("b");
    const CellId chosen = circuit.choose(select, a, b);
    const CellId covered = circuit.either(chosen, circuit.both(a, b));
    const CellId state = circuit.delayed("q", a);
    circuit[state].inputs[pin] = covered;
    circuit.output(state);
    return checkedOptimized(circuit.netlist).count(CellKind::Lut);
  };
  EXPECT_EQ(gatesWhenUsedAs(0), 3);
  EXPECT_EQ(gatesWhenUsedAs(1), 5);
}

TEST_F(Optimize, ShortensAChainWhoseNewGatesTakeItsPlaceInTheSource) {
  Circuit circuit;
  circuit.output(addPriorityChain(circuit, 24));
  const ConstraintSetId region = circuit.netlist.constraints.sets.add({.regions = 2});
  for (Cell& cell : circuit.netlist.cells) {
    if (!cell.isLut()) continue;
    cell.instance = InstanceId(3);
    cell.constraintSet = region;
  }
  const Netlist result = checkedOptimized(circuit.netlist);
  EXPECT_GE(map::mapAfresh(circuit.netlist, 6).depth(), 10);
  EXPECT_LE(map::mapAfresh(result, 6).depth(), 5);
  for (const Cell& cell : result.cells) {
    if (!cell.isLut()) continue;
    EXPECT_EQ(cell.instance, InstanceId(3));
    EXPECT_EQ(result.constraints[cell.constraintSet].regions, 2);
  }
}

TEST_F(Optimize, PacksChainsOfAndsAndOfExclusiveOrsIntoFullLuts) {
  for (const uint64_t rows : {0b1000, 0b0110}) {
    Circuit circuit;
    CellId chain = circuit.input("first");
    for (int i = 1; i < 36; ++i) chain = circuit.gate({chain, circuit.input(concat('i', i))}, rows);
    circuit.output(chain);
    const Netlist mapped = map::mapAfresh(checkedOptimized(circuit.netlist), 6);
    EXPECT_THAT((std::array<size_t, 2>{mapped.count(CellKind::Lut), size_t(mapped.depth())}),
                ElementsAre(7, 2));
  }
}

TEST_F(Optimize, AMultiplierIsProvedWithNoSearchAlsoFromSavedIr) {
  const std::string input = write("multiplier.blif", multiplierBlif(16));
  const Words passes{"--passes", "optimize, map, verify(conflicts = 0)", "--emit", "ir"};
  ASSERT_EQ(build(input, passes).status, 0);
  const std::string saved = write("saved.fir", readFile(path("out/design.fir")));
  const Result loaded = build(saved, {"--passes", "verify(conflicts = 0)"});
  EXPECT_EQ(loaded.status, 0) << loaded.err;
}

TEST_F(Optimize, IsProvedThroughLaterPassesAndRefusesClockGates) {
  Circuit circuit;
  const CellId enable = circuit.both(circuit.input("write"), circuit.input("selected"));
  for (int i = 0; i < 32; ++i) {
    const CellId data = circuit.input(concat('d', i));
    for (const char* copy : {"a", "b"}) {
      const CellId state = circuit.flipFlop(concat(copy, i));
      const CellId next = circuit.choose(enable, data, state);
      circuit[state].setData(next);
      circuit.output(state);
    }
  }
  const std::string input = write("twins.blif", blifText(circuit.netlist));
  for (const char* map : {"map, guard, clock_gate", "map(mode = keep)"}) {
    const Result built =
        build(input, {"--passes", concat("optimize, ", map, ", pack, place, route, verify")});
    EXPECT_EQ(built.status, 0) << built.err;
    EXPECT_EQ(figure("optimize.removed_ffs"), 32);
  }
  const Result refused = build(input, {"--passes", "map, clock_gate, optimize"});
  EXPECT_NE(refused.status, 0);
  EXPECT_THAT(refused.err, HasSubstr("before `clock_gate`"));
}

}  // namespace
}  // namespace fabc::test
