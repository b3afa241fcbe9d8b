// The passes over netlists, and their proofs, beside hard cells and load controls.
#include "compiler/ir/check/legality.h"
#include "compiler/ir/netlist/clock_gates.h"
#include "compiler/ir/netlist/stimulus.h"
#include "compiler/logic/hard_paths.h"
#include "compiler/partitioning/cell_graph.h"
#include "compiler/power/clock_rules.h"
#include "compiler/proof/proof.h"
#include "tests/unit/optimize/hard_circuits.h"

namespace fabc::test {
namespace {

/// Runs the passes, and judges the result by the proof and by simulation.
Netlist checkedRun(const Netlist& netlist, const std::string& passes) {
  Netlist result = *runPasses(netlist, passes).netlist;
  const EquivalenceResult proof = proveDerivation(netlist, result);
  EXPECT_EQ(proof.verdict, Verdict::Equivalent) << proof.reason;
  EXPECT_TRUE(portsAgree(netlist, result));
  for (const Netlist* link = &result; link != nullptr;
       link = link->derivation ? link->derivation->from.get() : nullptr)
    checkNetlist(*link);
  return result;
}

size_t countAdders(const Netlist& netlist) {
  return llvm::count_if(netlist.cells,
                        [](const Cell& cell) { return cell.isHard() && cell.isOfAdder(); });
}

const Cell& cellCalled(const Netlist& netlist, const std::string& name) {
  return *llvm::find_if(netlist.cells, [&](const Cell& cell) { return cell.name == name; });
}

CellId addLoading(Circuit& circuit, const std::string& name, CellId data, CellId enable,
                  CellId reset = {}) {
  const CellId flipFlop = circuit.delayed(name, data);
  circuit[flipFlop].load = Trigger::High;
  circuit[flipFlop].inputs.push_back(enable);
  if (reset.valid()) {
    circuit[flipFlop].syncReset = Trigger::High;
    circuit[flipFlop].inputs.push_back(reset);
  }
  return flipFlop;
}

void setProbability(Netlist& netlist, const std::string& input, float high) {
  Stimulus stimulus = netlist.constraints.stimulus ? *netlist.constraints.stimulus : Stimulus();
  stimulus.given[input] = {high, 2 * high * (1 - high)};
  netlist.constraints.stimulus = std::make_shared<const Stimulus>(stimulus);
}

TEST(HardPasses, KeepWhatRandomNetlistsDo) {
  const std::array flows{"optimize",
                         "map(optimize = always)",
                         "optimize, map(area = 0.5)",
                         "map(mode = keep)",
                         "map(mode = fresh, activity = true)",
                         "map(mode = keep), guard",
                         "map(optimize = always), guard(keep_depth = false), clock_gate"};
  Random random(1);
  for (int round = 0; round < 70 && !HasFailure(); ++round) {
    SCOPED_TRACE(concat("round ", round, ": ", flows[round % flows.size()]));
    const Netlist result = checkedRun(randomHardNetlist(random), flows[round % flows.size()]);
    EXPECT_THAT(result.remarks, ::testing::Contains("a remark"));
  }
}

TEST(HardPasses, LetNoLutReadWhatComesAfterIt) {
  Circuit circuit;
  const Bits in = addInputs(circuit, "i", 3);
  const CellId before = circuit.both(in[0], in[1]);
  const CellId sum = addChain(circuit, {before}, {in[2]})[0];
  const CellId after = circuit.both(sum, in[0]);
  const CellId enable = circuit.either(in[1], in[2]);
  addLoading(circuit, "q", after, enable);
  const ClockRules rules(circuit.netlist);
  EXPECT_FALSE(rules.mayRead(before, sum));
  EXPECT_FALSE(rules.mayRead(before, after));
  EXPECT_TRUE(rules.mayRead(after, before));
  EXPECT_TRUE(rules.mayRewrite(enable));
}

TEST(HardPasses, FindEqualAndConstantRegistersThroughEnablesAndAdders) {
  Circuit circuit;
  const CellId enable = circuit.input("enable");
  const CellId zero = circuit.gate({}, 0);
  for (const char* name : {"a", "bb"}) {
    Bits count;
    for (int bit = 0; bit < 4; ++bit)
      count.push_back(addLoading(circuit, concat(name, bit), zero, enable));
    const Bits next = addChain(circuit, count, Bits(4, zero), true);
    for (size_t bit = 0; bit < count.size(); ++bit) circuit[count[bit]].setData(next[bit]);
    circuit.output(count.back());
  }
  circuit.output(addLoading(circuit, "never", enable, addLoading(circuit, "low", zero, enable)));
  const Netlist result = checkedRun(circuit.netlist, "optimize");
  EXPECT_EQ(result.count(CellKind::FlipFlop), 4);
  EXPECT_EQ(countAdders(result), 4);
  EXPECT_EQ(cellCalled(result, "a0").load, Trigger::High);
}

TEST(HardPasses, DropWhatConstantsMakeNeedless) {
  Circuit circuit;
  const Bits in = addInputs(circuit, "i", 6);
  const CellId zero = circuit.delayed("zero", circuit.gate({}, 0));
  circuit.output(addLoading(circuit, "always", in[0], circuit.invert(zero), in[1]));
  circuit.output(addLoading(circuit, "unreset", in[0], in[1], zero));
  for (const CellId sum :
       addChain(circuit, {zero, in[0], in[1], zero, zero}, {in[4], in[2], in[3], zero, in[5]}))
    circuit.output(sum);
  const Netlist result = checkedRun(circuit.netlist, "map(optimize = always)");
  EXPECT_EQ(cellCalled(result, "always").inputs.size(), 3);
  EXPECT_EQ(cellCalled(result, "always").syncReset, Trigger::High);
  EXPECT_EQ(cellCalled(result, "unreset").inputs.size(), 3);
  EXPECT_EQ(cellCalled(result, "unreset").load, Trigger::High);
  // Two adders add, and one brings their carry out.
  EXPECT_EQ(countAdders(result), 3);
  EXPECT_EQ(proveDerivation(circuit.netlist, result).satCalls, 0);
}

/// A carry that ripples through gates, which takes fewer LUTs the slower it may be.
CellId addRipple(Circuit& circuit, CellId carry, const std::string& name, int bits) {
  const Bits a = addInputs(circuit, name + 'a', bits);
  const Bits b = addInputs(circuit, name + 'b', bits);
  for (int bit = 0; bit < bits; ++bit) carry = circuit.gate({a[bit], b[bit], carry}, 0xe8);
  return carry;
}

TEST(HardPasses, HurryOnlyTheLogicOnThePathThroughAProduct) {
  const auto levelsWith = [](bool feedsProduct) {
    Circuit circuit;
    const CellId ripple = addRipple(circuit, circuit.input("c"), "x", 16);
    circuit.output(ripple);
    const CellId operand = feedsProduct ? ripple : circuit.input("operand");
    CellId late = operand;
    for (int i = 0; i < 2; ++i)
      late = addHardCell(circuit, makePrimitive(Product{4, 4}), Bits(8, late))[3];
    circuit.output(late);
    const Netlist mapped = checkedRun(circuit.netlist, "map(optimize = always)");
    return std::pair(levelsOf(mapped)[mapped.outputs[0].driver], mapped.count(CellKind::Lut));
  };
  const auto [hurriedLevels, hurriedLuts] = levelsWith(true);
  const auto [easyLevels, easyLuts] = levelsWith(false);
  EXPECT_LT(hurriedLevels, easyLevels);
  EXPECT_GT(hurriedLuts, easyLuts);
}

TEST(HardPasses, CountTheLevelsOfChainsAndBlocks) {
  Circuit circuit;
  const Bits sums = addChain(circuit, addInputs(circuit, "a", 40), addInputs(circuit, "b", 40));
  const CellId product = addHardCell(circuit, makePrimitive(Product{4, 4}), Bits(8, sums[0]))[0];
  const CellId after = circuit.invert(product);
  // A level is 505 ps, with 398 for a wire.
  const IdVector<CellId, int> levels = timedLevelsOf(circuit.netlist, smallBlockFabric().get());
  EXPECT_EQ(levels[sums[0]], 2);
  EXPECT_EQ(levels[sums[40]], 5);
  EXPECT_EQ(levels[after], 2 + 7 + 1);
  EXPECT_EQ(timedLevelsOf(circuit.netlist, nullptr)[after], 1);
}

TEST(HardPasses, FitTheLogicBeforeAnAdderIntoItsElement) {
  Circuit circuit;
  const CellId select = circuit.input("select");
  const Bits in = addInputs(circuit, "i", 32);
  Bits a;
  Bits b;
  for (size_t bit = 0; bit < 8; ++bit) {
    a.push_back(circuit.choose(select, in[bit], in[8 + bit]));
    b.push_back(circuit.differ(in[16 + bit], in[24 + bit]));
  }
  for (const Bits& other : {b, Bits(in.begin(), in.begin() + 8)}) {
    for (const CellId sum : addChain(circuit, a, other)) circuit.output(sum);
  }
  const Design design = runPasses(circuit.netlist, "map(optimize = always), verify");
  EXPECT_EQ(blockGraphOf(design).elements().size(), 2 * 9);
}

TEST(HardPasses, GateRareLoadsAndLeaveTheOthersTheirEnables) {
  Circuit circuit;
  const Bits controls = {circuit.input("rare"), circuit.input("usual"), circuit.input("reset")};
  const Bits in = addInputs(circuit, "i", 61);
  for (size_t bit = 0; bit < 60; ++bit) {
    const CellId data = circuit.differ(in[bit], in[bit + 1]);
    circuit.output(addLoading(circuit, concat('q', bit), data, controls[bit < 40 ? 0 : 1],
                              bit >= 20 ? controls[2] : CellId()));
  }
  setProbability(circuit.netlist, "rare", 0.02F);
  setProbability(circuit.netlist, "reset", 0.01F);
  setProbability(circuit.netlist, "usual", 0.99F);
  const Netlist gated = checkedRun(circuit.netlist, "map, clock_gate");
  EXPECT_EQ(countGatedFlipFlops(gated), 40);
  EXPECT_EQ(cellCalled(gated, "q59").load, Trigger::High);
  EXPECT_EQ(gated.depth(), 1);
}

TEST(HardPasses, GateNoStageThatAMemoryObserves) {
  for (const bool isWritten : {false, true}) {
    Circuit circuit;
    const CellId valid = circuit.delayed("valid", circuit.input("wanted"));
    const PrimitiveRef memory = makePrimitive(
        Memory{.words = 2, .width = 20, .addressBits = 1, .lane = 20, .accesses = {{}}});
    Bits pins{circuit.clock, circuit.input("at"), circuit.input("read"), circuit.input("write")};
    for (int bit = 0; const CellId input : addInputs(circuit, "i", 20)) {
      const CellId staged = circuit.delayed(concat("staged", bit++), input);
      circuit.output(circuit.both(valid, staged));
      pins.push_back(isWritten ? staged : input);
    }
    for (const CellId bit : addHardCell(circuit, memory, pins)) circuit.output(bit);
    setProbability(circuit.netlist, "wanted", 0.05F);
    const Netlist gated = checkedRun(circuit.netlist, "map, clock_gate");
    EXPECT_EQ(countGatedFlipFlops(gated), isWritten ? 0 : 20);
    EXPECT_EQ(gated.hint<Invariant>() == nullptr, isWritten);
  }
}

TEST(HardPasses, PartitionAHardCellAsOneVertex) {
  Circuit circuit;
  const Bits in = addInputs(circuit, "i", 4);
  const Bits product = addHardCell(circuit, makePrimitive(Product{2, 2}), in);
  circuit.output(circuit.both(product[0], product[1]));
  circuit.output(circuit.either(product[1], product[2]));
  const Hypergraph graph = CellGraph(circuit.netlist).hypergraph();
  EXPECT_EQ(graph.vertexCount(), 3);
  EXPECT_EQ(graph.pins.size(), 3);
  EXPECT_EQ(graph.pins.items().size(), 2 + 3 + 2);
}

}  // namespace
}  // namespace fabc::test
