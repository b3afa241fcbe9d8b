#include "passes/map/tiling/tiling.h"

#include "backends/verilog/verilog_model.h"
#include "backends/verilog/verilog_writer.h"
#include "compiler/ir/check/legality.h"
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
  for (uint64_t seed = 1; seed <= 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const FabricOutline fabric = randomOutline(random);
    tiledAndProved(randomHardCells(fabric.blocks[0].as<RamType>()->ports, random), fabric);
  }
}

class TilingInIcarus : public Sandbox {
 protected:
  /// Applies a step in each unit of time, and returns the outputs after each.
  std::string simulate(const Netlist& ports, const std::string& verilog,
                       const std::string& steps) const {
    Words connections;
    for (size_t i = 0; i < ports.count(CellKind::Input); ++i)
      connections.push_back(concat(".i", i, "(in[", i, "])"));
    for (size_t i = 0; i < ports.outputs.size(); ++i)
      connections.push_back(concat(".o", i, "(out[", i, "])"));
    write("cells.v", verilog);
    write("tb.v", concat("module tb;\n  reg [63:0] in;\n  wire [", ports.outputs.size() - 1,
                         ":0] out;\n  cells dut(", join(connections, ", "),
                         ");\n  task step(input [63:0] next);\n    begin in = next; #1 "
                         "$display(\"%b\", out); end\n  endtask\n"
                         "  initial begin\n",
                         steps, "  end\nendmodule\n"));
    EXPECT_EQ(run({"iverilog", "-g2001", "cells.v", "tb.v"}).err, "");
    return run({"vvp", "a.out"}).out;
  }
};

TEST_F(TilingInIcarus, RandomCellsAndTheirTilesDoWhatThePrimitivesSay) {
  for (uint64_t seed = 1; seed <= 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const FabricOutline fabric = randomOutline(random);
    const NetlistRef source = randomHardCells(fabric.blocks[0].as<RamType>()->ports, random);
    HardReference reference(*source);
    std::vector<bool> inputs(source->count(CellKind::Input));
    // A clock is unknown until it first rises, since it would otherwise fall at time 0.
    std::string clocks = "xx";
    std::string steps;
    std::string expected;
    for (int step = 0; step < 300; ++step) {
      steps += "    step(64'b";
      for (size_t i = inputs.size(); i-- > 2;) steps += inputs[i] ? '1' : '0';
      steps += clocks + ");\n";
      expected += reference.step(inputs) + '\n';
      if (const size_t clock = random.below(4) == 0 ? 1 : 0; step % 2 == 0) {
        inputs[clock].flip();
        clocks[1 - clock] = inputs[clock] ? '1' : '0';
      }
      for (size_t i = 2; step % 2 != 0 && i < inputs.size(); ++i) inputs[i] = random.below(2) == 0;
    }
    const NetlistRef tiles = map::tiled(source, true, fabric);
    EXPECT_TRUE(simulate(*source, verilogText(*source), steps) == expected);
    EXPECT_TRUE(simulate(*source, (seed % 2 == 0 ? verilogText : verilogModel)(*tiles), steps) ==
                expected);
  }
}

}  // namespace
}  // namespace fabc::test
