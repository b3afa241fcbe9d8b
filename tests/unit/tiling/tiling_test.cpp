#include "passes/map/tiling/tiling.h"

#include "compiler/ir/check/legality.h"
#include "compiler/logic/tiling/memory_plan.h"
#include "compiler/logic/tiling/product_plan.h"
#include "compiler/proof/equivalence.h"
#include "compiler/support/diagnostics.h"
#include "tests/support/harness.h"
#include "tests/unit/tiling/hard_designs.h"

namespace fabc::test {
namespace {

const Memory::Access kWriter{.reads = false};
const Memory::Access kReader{.writes = false};

FabricOutline flagship() { return outlineWith({1024, 32, 6, 2, 8}, 36, 3, true); }

PrimitiveRef memoryOf(uint32_t words, int width, int lane, std::vector<Memory::Access> accesses) {
  return makePrimitive(
      Memory{words, width, static_cast<int>(std::bit_width(words - 1)), lane, std::move(accesses)});
}

/// Checks the result, and proves it.
NetlistRef tiledAndProved(const NetlistRef& source, const FabricOutline& fabric) {
  NetlistRef result = map::tiled(source, true, fabric);
  checkNetlist(*result);
  for (const Cell& cell : result->cells) {
    if (!cell.isHard()) continue;
    EXPECT_TRUE(cell.isOfAdder() ? fabric.cluster.carry.has_value()
                                 : fabric.blocks[0].modeFor(*cell.primitive) ||
                                       fabric.blocks[1].modeFor(*cell.primitive));
  }
  const EquivalenceResult proof = proveEquivalent(*source, *result);
  EXPECT_EQ(proof.verdict, Verdict::Equivalent) << proof.reason;
  return result;
}

/// The memories and products that a cell becomes on the flagship.
Words blocksFor(const NetlistRef& source) {
  Words blocks;
  const NetlistRef result = tiledAndProved(source, flagship());
  for (const Cell& cell : result->cells) {
    if (cell.isHard() && !cell.isOfAdder()) blocks.push_back(describe(*cell.primitive));
  }
  llvm::sort(blocks);
  return blocks;
}
Words blocksFor(const PrimitiveRef& primitive) { return blocksFor(loneCell(primitive)); }

std::string refusalOf(const NetlistRef& source, const FabricOutline& fabric) {
  try {
    map::tiled(source, true, fabric);
  } catch (const Diagnostic& fault) {
    return fault.message;
  }
  return {};
}

TEST(Tiling, AMemoryTakesTheFewestBlocksAndThenTheLeastGlue) {
  EXPECT_EQ(blocksFor(memoryOf(512, 18, 18, {kWriter, kReader})), Words{"a memory of 1024 x 32"});
  EXPECT_EQ(blocksFor(memoryOf(4096, 32, 32, {kWriter, kReader})),
            Words(4, "a memory of 4096 x 8"));
  EXPECT_EQ(blocksFor(memoryOf(1024, 32, 8, {{}, {}})), Words{"a memory of 1024 x 32"});
  EXPECT_EQ(blocksFor(memoryOf(1024, 32, 4, {{}})).size(), 2);
  EXPECT_EQ(blocksFor(memoryOf(3072, 33, 33, {{}})).size(), 4);
  EXPECT_EQ(blocksFor(memoryOf(70000, 2, 2, {{}})).size(), 5);
}

TEST(Tiling, AFewBlocksAreNotSavedByAHugeMultiplexer) {
  const PrimitiveRef memory = memoryOf(1'000'000, 32, 32, {{}});
  const std::vector<Literal> pins(memory->inputs, Literal(1, false));
  const MemoryPlan plan =
      planMemory(*memory, *flagship().blocks[0].as<RamType>(), pins).value_or(MemoryPlan());
  // One column of 977 would do, with a multiplexer of over 10,000 LUTs.
  EXPECT_EQ(plan.blocks, 984);
  EXPECT_LT(plan.glue, 4000);
}

TEST(Tiling, ReadersShareCopies) {
  EXPECT_EQ(blocksFor(memoryOf(32, 32, 32, {kWriter, kReader, kReader})).size(), 2);
  EXPECT_EQ(blocksFor(memoryOf(32, 32, 32, {{}, kReader})).size(), 1);
  EXPECT_EQ(blocksFor(memoryOf(32, 32, 32, {kReader, kReader, kReader, kReader})).size(), 2);
}

TEST(Tiling, AReadAndAWriteAtOneAddressShareAPort) {
  Netlist source = *loneCell(memoryOf(32, 8, 8, {kWriter, kWriter, kReader}));
  const auto refusal = [&] {
    return refusalOf(std::make_shared<const Netlist>(source), flagship());
  };
  EXPECT_EQ(refusal(),
            "`cell` is a memory of 32 x 8, and needs more than the 2 ports of the fabric's RAM");
  Cell& hard = *llvm::find_if(source.cells, std::mem_fn(&Cell::isHard));
  llvm::copy(hard.netsOn(Memory::port(1, Memory::kAddress)),
             hard.inputs.begin() + hard.primitive->ports[Memory::port(2, Memory::kAddress)].first);
  EXPECT_EQ(blocksFor(std::make_shared<const Netlist>(source)).size(), 1);
}

TEST(Tiling, AProductTakesTheSmallestModesAndLeavesThinStripsInLogic) {
  const std::string whole = "a product of 36 x 36 bits";
  EXPECT_EQ(blocksFor(makePrimitive(Product{8, 9, true, false})), Words{"a product of 9 x 9 bits"});
  EXPECT_EQ(blocksFor(makePrimitive(Product{16, 16})), Words{"a product of 18 x 18 bits"});
  EXPECT_EQ(blocksFor(makePrimitive(Product{33, 33, true, true})), Words{whole});
  EXPECT_EQ(blocksFor(makePrimitive(Product{37, 38, true, true})), Words{whole});
  EXPECT_EQ(blocksFor(makePrimitive(Product{64, 64, true, true})), Words(4, whole));
  EXPECT_EQ(planProduct({9, 9}, *flagship().blocks[1].as<MultiplierType>(), 18).blocks, 0.25);
}

TEST(Tiling, OutputsThatNothingReadsTakeNoBlock) {
  const auto firstBits = [](const PrimitiveRef& primitive, size_t bits) {
    Netlist source = *loneCell(primitive);
    source.outputs.resize(bits);
    return std::make_shared<const Netlist>(std::move(source));
  };
  EXPECT_EQ(blocksFor(firstBits(makePrimitive(Product{64, 64}), 64)).size(), 3);
  EXPECT_EQ(blocksFor(firstBits(makePrimitive(Product{64, 64}), 9)),
            Words{"a product of 9 x 9 bits"});
  EXPECT_EQ(blocksFor(firstBits(memoryOf(1024, 100, 100, {{}}), 32)).size(), 1);
}

TEST(Tiling, NewCellsTakeFreeNamesAndTheOldCellsPlace) {
  Netlist source = *loneCell(memoryOf(16, 4, 4, {kWriter, {.writes = false, .showsNew = true}}));
  source.cells[CellId(1)].name = "cell$ram0";
  for (Cell& cell : source.cells) cell.loc = {7, 3, 1};
  const NetlistRef result = tiledAndProved(std::make_shared<const Netlist>(source), flagship());
  EXPECT_EQ(llvm::find_if(result->cells, std::mem_fn(&Cell::isHard))->name, "cell$$ram0");
  EXPECT_GT(result->count(CellKind::FlipFlop), 0);
  for (const Cell& cell : result->cells) EXPECT_EQ(cell.loc.line, 7);
}

TEST(Tiling, WhatLaunchesAnOutputTakesItsConstraints) {
  Netlist source = *loneCell(memoryOf(16, 4, 4, {{.showsNew = true}}));
  const ConstraintSetId ends = source.constraints.sets.add({.falseTo = 1});
  const ConstraintSetId all = source.constraints.sets.add({.falseFrom = 2, .period = 900});
  const ConstraintSetId first = source.constraints.sets.add({.falseFrom = 6, .period = 900});
  for (Cell& cell : source.cells) {
    if (cell.primitive) cell.constraintSet = cell.isHard() ? ends : (cell.bit == 0 ? first : all);
  }
  const NetlistRef result = tiledAndProved(std::make_shared<const Netlist>(source), flagship());
  std::map<uint64_t, int> starts;
  for (const Cell& cell : result->cells) {
    const ConstraintSet& set = result->constraints[cell.constraintSet];
    EXPECT_EQ(set.falseTo, cell.isHard() || cell.isFlipFlop() ? 1 : set.falseTo);
    if (cell.isFlipFlop() || cell.isHardOutput())
      starts[set.falseFrom] += set.period == 900 ? 1 : 0;
  }
  // Each bit has a pin of the RAM and a bypass register, and one more register serves them all.
  EXPECT_EQ(starts, (std::map<uint64_t, int>{{2, 7}, {6, 2}}));
}

TEST(Tiling, AFabricWithoutTheBlockIsRefused) {
  const FabricOutline plain{.name = "plain"};
  EXPECT_THAT(refusalOf(loneCell(memoryOf(4, 4, 4, {{}})), plain), HasSubstr("`plain` has no RAM"));
  EXPECT_THAT(refusalOf(loneCell(makePrimitive(Product{4, 4})), plain),
              HasSubstr("has no multiplier"));
  EXPECT_THAT(
      refusalOf(loneCell(makePrimitive(UserBlock{"mac"}, {{"y", HardPort::Role::Output}})), plain),
      HasSubstr("is a block `mac`"));
}

TEST(Tiling, RandomCellsOnRandomBlocksAreProved) {
  for (uint64_t seed = 1; seed <= 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const FabricOutline fabric = randomOutline(random);
    tiledAndProved(randomHardCells(fabric.blocks[0].as<RamType>()->ports, random), fabric);
  }
}

}  // namespace
}  // namespace fabc::test
