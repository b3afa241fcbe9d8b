// Damages true tilings, and expects the proof to see it.
#include "compiler/proof/equivalence.h"
#include "compiler/proof/tilings/tilings.h"
#include "passes/map/tiling/tiling.h"
#include "tests/support/harness.h"
#include "tests/unit/tiling/hard_designs.h"

namespace fabc::test {
namespace {

class DamagedTiling {
 public:
  DamagedTiling(const PrimitiveRef& primitive, bool hasChains) : source_(loneCell(primitive)) {
    FabricOutline fabric = outlineWith({4, 4, 2, 2, 2}, 6, 2, hasChains);
    fabric.cluster.loadEnable = true;
    tiling_ = map::tiled(source_, true, fabric)->hint<Tilings>()->tilings.at(0);
    EXPECT_EQ(faultOf(tiling_), "");
  }

  std::string faultOf(const Tilings::Tiling& tiling) const {
    return checkTilings(*source_, {{tiling}}, kConflictsPerClaim).fault;
  }
  const Tilings::Tiling& tiling() const { return tiling_; }

  /// Lets `damage` change one live cell at a time, and returns the faults. It tells whether it did.
  Words faultsOf(const std::function<bool(Cell&)>& damage) const {
    Words faults;
    const IdVector<CellId, bool> live = liveCells(*tiling_.by);
    for (const CellId id : tiling_.by->cells.ids()) {
      Netlist by = *tiling_.by;
      if (!live[id] || !damage(by.cells[id])) continue;
      faults.push_back(
          faultOf({"cell", std::make_shared<const Netlist>(std::move(by)), tiling_.guide}));
    }
    EXPECT_FALSE(faults.empty());
    return faults;
  }

 private:
  NetlistRef source_;
  Tilings::Tiling tiling_;
};

using ::testing::Each;
using ::testing::Ne;

bool invertGate(Cell& cell) {
  if (cell.isLut()) cell.function = ~cell.function;
  return cell.isLut() && !cell.inputs.empty();
}

template <class What>
std::function<bool(Cell&)> changePrimitive(const std::function<void(What&)>& change) {
  return [=](Cell& cell) {
    if (!cell.isHard() || cell.primitive->as<What>() == nullptr) return false;
    What what = *cell.primitive->as<What>();
    change(what);
    cell.primitive = makePrimitive(what);
    return true;
  };
}

/// Ties the first pin of a port to an input that has no business there.
std::function<bool(Cell&)> miswire(int port, uint32_t input) {
  return [=](Cell& cell) {
    if (!cell.isHard() || cell.isOfAdder()) return false;
    return std::exchange(cell.inputs[cell.primitive->ports[port].first], CellId(input)) !=
           CellId(input);
  };
}

TEST(TilingProof, SeesDamageToAMemory) {
  const DamagedTiling memory(
      makePrimitive(Memory{11, 4, 5, 2, {{.reads = false}, {.writes = false, .showsNew = true}}}),
      false);
  EXPECT_THAT(memory.faultsOf(invertGate), Each(Ne("")));
  EXPECT_THAT(
      memory.faultsOf(changePrimitive<Memory>([](Memory& ram) { ram.contents.back().flip(); })),
      Each(HasSubstr("starts with other contents")));
  for (const size_t access : {0, 1}) {
    const auto fault = HasSubstr(access == 0 ? "is written differently" : "reads differently");
    EXPECT_THAT(memory.faultsOf(changePrimitive<Memory>(
                    [&](Memory& ram) { ram.accesses[access].edge = Edge::Falling; })),
                Each(fault));
    for (const Memory::Part part : {Memory::kClock, Memory::kAddress, Memory::kWriteEnables})
      EXPECT_THAT(memory.faultsOf(miswire(Memory::port(access, part), 9)), Each(Ne("")));
  }
  EXPECT_THAT(memory.faultsOf(miswire(Memory::port(0, Memory::kData), 2)),
              Each(HasSubstr("is written differently")));
  EXPECT_THAT(memory.faultsOf(miswire(Memory::port(1, Memory::kReadEnable), 2)),
              Each(HasSubstr("reads differently")));
}

TEST(TilingProof, SeesDamageToTheRegistersOfAMemory) {
  const DamagedTiling memory(makePrimitive(Memory{11, 4, 5, 2, {{.showsNew = true}}}), false);
  const auto forgetEnable = [](Cell& cell) {
    if (cell.isFlipFlop()) cell.inputs.pop_back();
    return std::exchange(cell.load, Trigger::None) != Trigger::None;
  };
  const auto turnEdge = [](Cell& cell) {
    cell.edge = Edge::Falling;
    return cell.isFlipFlop();
  };
  EXPECT_THAT(memory.faultsOf(forgetEnable), Each(HasSubstr("reads differently")));
  EXPECT_THAT(memory.faultsOf(turnEdge), Each(HasSubstr("reads differently")));
  Tilings::Tiling startsHigh = memory.tiling();
  Netlist by = *startsHigh.by;
  for (Cell& cell : by.cells) cell.initial = InitialValue::One;
  startsHigh.by = std::make_shared<const Netlist>(std::move(by));
  EXPECT_THAT(memory.faultOf(startsHigh), HasSubstr("does not start as 0"));
}

TEST(TilingProof, SeesDamageToAProduct) {
  for (const bool hasChains : {false, true}) {
    const DamagedTiling product(makePrimitive(Product{13, 12, true, true}), hasChains);
    EXPECT_THAT(product.faultsOf(invertGate), Each(Ne("")));
    EXPECT_THAT(product.faultsOf(
                    changePrimitive<Product>([](Product& tile) { tile.signedA = !tile.signedA; })),
                Each(Ne("")));
    EXPECT_THAT(product.faultsOf(miswire(Product::kB, 3)), Each(Ne("")));
    if (!hasChains) continue;
    const auto miswireAdder = [](Cell& cell) {
      if (cell.isHard() && cell.isOfAdder()) cell.inputs[Adder::kA] = CellId(5);
      return cell.isHard() && cell.isOfAdder();
    };
    EXPECT_THAT(product.faultsOf(miswireAdder), Each(Ne("")));
  }
}

TEST(TilingProof, BelievesNoGuide) {
  for (const PrimitiveRef& primitive :
       {makePrimitive(Memory{11, 4, 4, 2, {{}}}), makePrimitive(Product{12, 12})}) {
    const DamagedTiling cell(primitive, false);
    for (size_t i = 0; i < cell.tiling().guide.size(); ++i) {
      for (const uint32_t number : {cell.tiling().guide[i] ^ 4, UINT32_MAX}) {
        Tilings::Tiling tiling = cell.tiling();
        tiling.guide[i] = number;
        EXPECT_NE(cell.faultOf(tiling), "") << i;
      }
    }
    Tilings::Tiling tiling = cell.tiling();
    tiling.guide.pop_back();
    EXPECT_THAT(cell.faultOf(tiling), HasSubstr("the guide does not fit"));
    tiling.replaced = "other";
    EXPECT_THAT(cell.faultOf(tiling), HasSubstr("no such cell"));
  }
}

TEST(TilingProof, SeesANetlistThatDiffersFromItsTilings) {
  const NetlistRef source = loneCell(makePrimitive(Product{9, 9}));
  Netlist tiles = *map::tiled(source, true, outlineWith({4, 4}, 6, 1, true));
  EXPECT_EQ(proveEquivalent(*source, tiles).verdict, Verdict::Equivalent);
  Cell& hard = *llvm::find_if(tiles.cells, std::mem_fn(&Cell::isHard));
  std::swap(hard.inputs[0], hard.inputs[1]);
  EXPECT_EQ(proveEquivalent(*source, tiles).verdict, Verdict::Different);
}

}  // namespace
}  // namespace fabc::test
