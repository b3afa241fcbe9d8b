// The proof of netlists with hard cells, load controls and tri-state ports.
#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/proof/merged_flip_flops.h"
#include "compiler/proof/proof.h"
#include "compiler/proof/rewrite_log.h"
#include "tests/unit/optimize/hard_circuits.h"

namespace fabc::test {
namespace {

Trigger opposite(Trigger trigger) {
  return trigger == Trigger::High ? Trigger::Low : Trigger::High;
}

void spoilPrimitive(Netlist& netlist, Cell& hard, Random& random) {
  const PrimitiveRef before = hard.primitive;
  Primitive spoiled = *before;
  if (auto* memory = std::get_if<Memory>(&spoiled.what))
    memory->contents[random.below(memory->contents.size())].flip();
  if (auto* product = std::get_if<Product>(&spoiled.what)) product->signedA = !product->signedA;
  const auto shared = std::make_shared<const Primitive>(spoiled);
  for (Cell& cell : netlist.cells) {
    if (cell.primitive == before) cell.primitive = shared;
  }
}

/// Makes one change to a hard cell, an output of one, or a load control, which may do no harm.
void spoilHardware(Netlist& netlist, Random& random) {
  while (true) {
    Cell& cell = netlist.cells[CellId(random.below(netlist.cells.size()))];
    const bool hasControls = cell.isFlipFlop() && cell.inputs.size() > cell.controlsEnd();
    if (!cell.primitive && !hasControls) continue;
    if (cell.isHardOutput()) {
      const HardPort& port = cell.primitive->ports[cell.primitive->portOfOutput(cell.bit)];
      cell.bit = port.first + static_cast<int>(random.below(port.width));
    } else if (random.below(2) == 0) {
      const size_t pin = random.below(cell.inputs.size());
      if (!cell.isControlPin(pin)) cell.inputs[pin] = CellId(1);
    } else if (cell.isHard()) {
      spoilPrimitive(netlist, cell, random);
    } else if (cell.load != Trigger::None) {
      cell.load = opposite(cell.load);
    } else {
      cell.resetsHigh = !cell.resetsHigh;
    }
    return;
  }
}

TEST(HardProof, RefusesEverySpoiledNetlistThatSimulationCanTell) {
  Random random(2);
  int caught = 0;
  for (int round = 0; round < 30; ++round) {
    const Netlist golden = randomHardNetlist(random);
    const Netlist made =
        round % 3 == 0 ? golden : *runPasses(golden, round % 3 == 1 ? "optimize" : "map").netlist;
    for (int trial = 0; trial < 10; ++trial) {
      Netlist spoiled = made;
      spoilHardware(spoiled, random);
      if (portsAgree(golden, spoiled)) continue;
      ASSERT_EQ(proveDerivation(golden, spoiled).verdict, Verdict::Different) << round;
      ++caught;
    }
  }
  EXPECT_GT(caught, 40);
}

TEST(HardProof, HashesAddersAndLoadControlsAgainstTheirLogic) {
  Random random(3);
  for (int round = 0; round < 20; ++round) {
    const Netlist golden = randomHardNetlist(random);
    Netlist nameless = golden;
    for (Cell& cell : nameless.cells) {
      if (cell.isHardOutput()) cell.name = "q1";
      if (!cell.isHard() || !cell.isOfAdder()) continue;
      cell.name.clear();
      std::swap(cell.inputs[Adder::kA], cell.inputs[Adder::kB]);
    }
    for (const Netlist& revised : {nameless, withoutDeadCells(withPlainLogic(golden))}) {
      const EquivalenceResult result = proveDerivation(golden, revised);
      ASSERT_EQ(result.verdict, Verdict::Equivalent) << result.reason;
      EXPECT_EQ(result.satCalls, 0);
    }
  }
}

class HardPairs : public ::testing::Test {
 protected:
  HardPairs() {
    const Bits in = addInputs(circuit, "i", 4);
    const Memory shape{.words = 2, .width = 1, .addressBits = 1, .lane = 1, .accesses = {{}}};
    word =
        addHardCell(circuit, makePrimitive(shape), {circuit.clock, in[0], in[1], in[2], in[3]})[0];
    operand = circuit.both(in[0], word);
    product = addHardCell(circuit, makePrimitive(Product{1, 1}), {operand, in[1]});
    Bits pins(userPrimitive()->inputs, product[0]);
    circuit.output(addHardCell(circuit, userPrimitive(), pins)[0]);
    revised = circuit.netlist;
  }

  std::string fault() const { return proveDerivation(circuit.netlist, revised).reason; }
  Cell& hardOf(CellId output) { return revised.cells[revised.cells[output].inputs[0]]; }

  Circuit circuit;
  CellId word;
  CellId operand;
  Bits product;
  Netlist revised;
};

TEST_F(HardPairs, AreCounted) {
  const EquivalenceResult result = proveDerivation(circuit.netlist, revised);
  EXPECT_EQ(result.verdict, Verdict::Equivalent);
  EXPECT_EQ(std::tuple(result.memories, result.products, result.trustedBlocks),
            std::tuple(1, 1, 1));
}

TEST_F(HardPairs, NeedTheSameContents) {
  Memory memory = *hardOf(word).primitive->as<Memory>();
  memory.contents[1] = true;
  hardOf(word).primitive = revised.cells[word].primitive = makePrimitive(memory);
  EXPECT_THAT(fault(), HasSubstr("has the wrong contents"));
}

TEST_F(HardPairs, NeedTheSameNameAndClock) {
  hardOf(word).inputs[0] = CellId(1);
  EXPECT_THAT(fault(), HasSubstr("an input of `hard5` differs"));
  hardOf(word).name = "other";
  EXPECT_THAT(fault(), HasSubstr("`other` has no counterpart"));
}

TEST_F(HardPairs, MayLackOnlyTheOutputsThatNothingReads) {
  circuit.netlist = withoutDeadCells(circuit.netlist);
  EXPECT_EQ(fault(), "");
  revised.outputs[0].driver = product[1];
  EXPECT_THAT(fault(), HasSubstr(".out[1]` has no counterpart"));
}

TEST_F(HardPairs, NeedPortsOfOneRole) {
  revised.outputs[0].role = OutputPort::Role::TriState;
  EXPECT_THAT(fault(), HasSubstr("drives its pad in the wrong way"));
}

TEST_F(HardPairs, RefuseARewriteThatLoopsThroughOne) {
  RewriteLog log;
  log.addByTables(std::array{CellId(1), word, product[0]},
                  {operand, {CellId(1), word, product[0]}, TruthTable::fromRows(3, 0x88)});
  EXPECT_FALSE(replay(circuit.netlist, log.steps(), 100).netlist);
}

TEST(HardProof, MergesNoFlipFlopsThatAnEnableCanPart) {
  Circuit circuit;
  const Bits in = addInputs(circuit, "i", 3);
  for (const int i : {0, 1, 2}) {
    const CellId flipFlop = circuit.delayed(concat('q', i), in[2]);
    circuit[flipFlop].load = Trigger::High;
    circuit[flipFlop].inputs.push_back(in[i / 2]);
  }
  EXPECT_EQ(checkMerges(circuit.netlist, {{{"q1", "q0"}}}).fault, "");
  EXPECT_THAT(checkMerges(circuit.netlist, {{{"q2", "q0"}}}).fault, HasSubstr("`q2`"));
}

}  // namespace
}  // namespace fabc::test
