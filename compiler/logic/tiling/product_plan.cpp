#include "compiler/logic/tiling/product_plan.h"

#include <algorithm>

namespace fabc {
namespace {

/// A multiplier takes about the area of one logic element for so many of its products of two bits.
constexpr double kProductsPerElement = 16;

class ProductPlanner {
 public:
  ProductPlanner(const MultiplierType& multiplier, int bits)
      : multiplier_(multiplier), bits_(bits) {}

  ProductPlan plan(const Product& product) const {
    ProductPlan whole;
    for (const ProductPlan::Tile& part : cut({{0, product.widthA}, {0, product.widthB}}, 0)) {
      const ProductPlan best = cheapest(part, !whole.tiles.empty());
      whole.tiles.insert(whole.tiles.end(), best.tiles.begin(), best.tiles.end());
      whole.blocks += best.blocks;
      whole.glue += best.glue;
    }
    // One bit of each weight needs no adder.
    whole.glue -= std::min<size_t>(whole.glue, bits_);
    return whole;
  }

 private:
  /// Cuts a part into squares of a mode, less the bits that weigh too much to matter.
  std::vector<ProductPlan::Tile> cut(const ProductPlan::Tile& part, int mode) const {
    const int side = multiplier_.width >> mode;
    const int endA = part.a.low + part.a.width;
    const int endB = part.b.low + part.b.width;
    std::vector<ProductPlan::Tile> tiles;
    for (int a = part.a.low; a < endA; a += side) {
      for (int b = part.b.low; b < endB && a + b < bits_; b += side) {
        const int most = std::min(side, bits_ - a - b);
        tiles.push_back({{a, std::min(most, endA - a)}, {b, std::min(most, endB - b)}, mode});
      }
    }
    return tiles;
  }

  ProductPlan inMode(const ProductPlan::Tile& part, int mode) const {
    ProductPlan plan{cut(part, mode)};
    plan.blocks = static_cast<double>(plan.tiles.size()) / (1 << mode);
    for (const ProductPlan::Tile& tile : plan.tiles)
      plan.glue += std::min(tile.a.width + tile.b.width, bits_ - tile.a.low - tile.b.low);
    return plan;
  }

  ProductPlan inLogic(const ProductPlan::Tile& part) const {
    ProductPlan plan{{{part.a, part.b, ProductPlan::kInLogic}}};
    for (int a = part.a.low; a < part.a.low + part.a.width; ++a)
      plan.glue += std::min(part.b.width, bits_ - a - part.b.low);
    return plan;
  }

  double area(const ProductPlan& plan) const {
    return plan.blocks * multiplier_.width * multiplier_.width / kProductsPerElement +
           static_cast<double>(plan.glue);
  }

  ProductPlan cheapest(const ProductPlan::Tile& part, bool mayBeLogic) const {
    ProductPlan best = inMode(part, 0);
    const auto consider = [&](ProductPlan other) {
      if (area(other) < area(best)) best = std::move(other);
    };
    for (int mode = 1; mode < multiplier_.modes(); ++mode) consider(inMode(part, mode));
    if (mayBeLogic) consider(inLogic(part));
    return best;
  }

  const MultiplierType& multiplier_;
  int bits_;
};

}  // namespace

ProductPlan planProduct(const Product& product, const MultiplierType& multiplier, int bits) {
  return ProductPlanner(multiplier, std::min(bits, product.widthA + product.widthB)).plan(product);
}

}  // namespace fabc
