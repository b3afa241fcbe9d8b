#include "compiler/frontend/inference/products.h"

#include "compiler/frontend/inference/costs.h"
#include "compiler/logic/tiling/product_plan.h"
#include "compiler/logic/words.h"

namespace fabc::inference {
namespace {

struct HardProduct {
  CellId cell;
  Term operands;
  std::vector<CellId> outputs;
  size_t needed = 0;  // bits
  ProductPlan plan;
  bool isDemanded = false;
  double savingPerBlock = 0;
};

std::vector<HardProduct> productsOf(const GateView& view, const HardNotes& notes,
                                    const MultiplierType& multiplier) {
  const Netlist& netlist = view.netlist;
  const IdVector<CellId, bool> live = liveCells(netlist);
  const IdLists<CellId, CellId> outputs = hardOutputsOf(netlist);
  std::vector<HardProduct> products;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    const Product* shape = live[id] && cell.isHard() ? cell.primitive->as<Product>() : nullptr;
    if (shape == nullptr) continue;
    const Word a = Word::ofBits(view.literalsOf(cell.netsOn(Product::kA)), shape->signedA);
    const Word b = Word::ofBits(view.literalsOf(cell.netsOn(Product::kB)), shape->signedB);
    HardProduct product{id, {a, b}};
    for (const CellId output : outputs[id]) {
      if (!live[output]) continue;
      product.outputs.push_back(output);
      product.needed = std::max<size_t>(product.needed, netlist.cells[output].bit + 1);
    }
    product.plan = planProduct(*shape, multiplier, static_cast<int>(product.needed));
    product.isDemanded = notes.demandedProducts.contains(cell.primitive);
    product.savingPerBlock =
        (areaInLogic(a, b, product.needed) - static_cast<double>(product.plan.glue)) /
        product.plan.blocks;
    products.push_back(std::move(product));
  }
  return products;
}

/// All the tiles of a block have one mode.
size_t blocksFor(std::span<const size_t> tilesByMode) {
  size_t blocks = 0;
  for (size_t mode = 0; mode < tilesByMode.size(); ++mode)
    blocks += llvm::divideCeil(tilesByMode[mode], size_t{1} << mode);
  return blocks;
}

void buildInLogic(GateView& view, WordOps& words, const HardProduct& product) {
  view.workFor(view.netlist.cells[product.cell].loc, view.netlist.cells[product.cell].instance);
  const Word value = words.sumOf({&product.operands, 1}, product.needed);
  for (const CellId output : product.outputs)
    view.replace(output, value.bit(view.netlist.cells[output].bit));
}

}  // namespace

void spillProducts(GateView& view, const HardNotes& notes, const Fabric& fabric) {
  const BlockType* block = findBlockType<MultiplierType>(fabric.blocks);
  if (block == nullptr || !fabric.size) return;
  const size_t available = *blocksAvailable(*block, fabric);
  const auto& multiplier = *block->as<MultiplierType>();
  std::vector<HardProduct> products = productsOf(view, notes, multiplier);
  llvm::stable_sort(products, [](const HardProduct& a, const HardProduct& b) {
    return std::pair(a.isDemanded, a.savingPerBlock) > std::pair(b.isDemanded, b.savingPerBlock);
  });
  WordOps words(view.aig, WordOps::kAll);
  std::vector<size_t> tilesByMode(multiplier.modes());
  size_t spilled = 0;
  for (const HardProduct& product : products) {
    std::vector<size_t> more = tilesByMode;
    for (const ProductPlan::Tile& tile : product.plan.tiles) {
      if (tile.mode != ProductPlan::kInLogic) ++more[tile.mode];
    }
    if (product.isDemanded || blocksFor(more) <= available) {
      tilesByMode = std::move(more);
    } else {
      buildInLogic(view, words, product);
      ++spilled;
    }
  }
  if (spilled == 0) return;
  view.netlist.remarks.push_back(concat(spilled, " of ", counted(products.size(), "product"),
                                        " spilled into logic, since the fabric has ",
                                        counted(available, "multiplier")));
}

}  // namespace fabc::inference
