// A product as the sum of its tiles. The sum is made of whole full adders, which the proof can
// follow by algebra.
#include <llvm/ADT/APInt.h>

#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/logic/arithmetic/adder.h"
#include "passes/map/tiling/glue.h"
#include "passes/map/tiling/tiles.h"

namespace fabc::map {
namespace {

class ProductTiler {
 public:
  ProductTiler(const Product& product, int bits, const MultiplierType& multiplier)
      : product_(product),
        multiplier_(multiplier),
        glue_(product.widthA + product.widthB),
        columns_(bits),
        constant_(bits, 0),
        guide_{static_cast<uint32_t>(bits)} {}

  Tiles build(const ProductPlan& plan, bool useChains) {
    for (const ProductPlan::Tile& tile : plan.tiles)
      tile.mode == ProductPlan::kInLogic ? addGates(tile) : addMultiplier(tile);
    for (size_t i = 0; i < columns_.size(); ++i) {
      if (constant_[i]) columns_[i].emplace(0, Literal::constant(true));
    }
    while (useChains && height() > 1) lowerByChains(height() - 1);
    std::vector<Literal> sum;
    if (height() > 1) sum = addInLuts();
    for (size_t i = sum.size(); i < columns_.size(); ++i) sum.push_back(take(i).second);
    sum.resize(product_.widthA + product_.widthB);
    return {glue_.finish(sum), std::move(guide_)};
  }

 private:
  /// The bits of one weight, by the number of adders that they have been through.
  using Column = std::multimap<int, Literal>;

  struct Operand {
    std::vector<Literal> bits;
    bool isSigned = false;

    bool isNegative(size_t bit) const { return isSigned && bit + 1 == bits.size(); }
  };

  static Operand operand(ProductPlan::Slice slice, int firstPin, int width, bool isSigned) {
    Operand part{.isSigned = isSigned && slice.low + slice.width == width};
    for (int i = 0; i < slice.width; ++i)
      part.bits.push_back(Glue::input(firstPin + slice.low + i));
    return part;
  }
  std::pair<Operand, Operand> operandsOf(const ProductPlan::Tile& tile) const {
    return {operand(tile.a, 0, product_.widthA, product_.signedA),
            operand(tile.b, product_.widthA, product_.widthB, product_.signedB)};
  }

  /// A negative bit is its complement less 1. In the last column, its sign makes no difference.
  void add(Literal bit, size_t column, bool isNegative) {
    if (column >= columns_.size()) return;
    const bool inverts = isNegative && column + 1 < columns_.size();
    if (inverts) constant_ -= llvm::APInt::getOneBitSet(columns_.size(), column);
    columns_[column].emplace(0, bit ^ inverts);
  }

  void addGates(const ProductPlan::Tile& tile) {
    const auto [a, b] = operandsOf(tile);
    for (size_t i = 0; i < a.bits.size(); ++i) {
      for (size_t j = 0; j < b.bits.size(); ++j) {
        add(glue_.gates().both(a.bits[i], b.bits[j]), tile.a.low + tile.b.low + i + j,
            a.isNegative(i) != b.isNegative(j));
      }
    }
  }

  /// A signed operand takes the highest pins, since zeros below it need no route, as copies of its
  /// sign would.
  void addMultiplier(const ProductPlan::Tile& tile) {
    const auto [a, b] = operandsOf(tile);
    const int side = multiplier_.width >> tile.mode;
    const int belowA = a.isSigned ? side - tile.a.width : 0;
    const int belowB = b.isSigned ? side - tile.b.width : 0;
    std::vector<Literal> pins(2 * static_cast<size_t>(side));
    llvm::copy(a.bits, pins.begin() + belowA);
    llvm::copy(b.bits, pins.begin() + side + belowB);
    const std::vector<Literal> outputs =
        glue_.addHard(makePrimitive(Product{side, side, a.isSigned, b.isSigned}), pins, "$mul");
    const int width = tile.a.width + tile.b.width;
    for (int i = 0; i < width; ++i) {
      add(outputs[belowA + belowB + i], tile.a.low + tile.b.low + i,
          (a.isSigned || b.isSigned) && i + 1 == width);
    }
  }

  size_t height() const {
    size_t most = 0;
    for (const Column& column : columns_) most = std::max(most, column.size());
    return most;
  }

  /// Removes the earliest bit, or gives 0 if there is none.
  std::pair<int, Literal> take(size_t column) {
    if (columns_[column].empty()) return {};
    const std::pair<int, Literal> first = *columns_[column].begin();
    columns_[column].erase(columns_[column].begin());
    return first;
  }

  /// A chain starts at a column that is too high, and ends at one that has room for its carry.
  void lowerByChains(size_t target) {
    Literal carry;
    int level = 0;
    for (size_t i = 0; i < columns_.size(); ++i) {
      if (carry == Literal() && columns_[i].size() <= target) continue;
      const bool ends = columns_[i].size() < target;
      std::array<Literal, 3> inputs{Literal(), Literal(), carry};
      for (size_t pin = 0; !ends && pin < 2; ++pin) {
        const auto [arrival, bit] = take(i);
        level = std::max(level, arrival + 1);
        inputs[pin] = bit;
      }
      const std::vector<Literal> outputs = glue_.addHard(adderPrimitive(), inputs, "$add");
      columns_[i].emplace(level, outputs[Adder::kSum]);
      carry = ends ? Literal() : outputs[Adder::kCarryOut];
      if (ends) level = 0;
    }
  }

  void addFullAdder(size_t column) {
    const LiteralList firsts{take(column).second, take(column).second};
    const auto [arrival, last] = take(column);
    const LiteralList bits{firsts[0], firsts[1], last};
    columns_[column].emplace(arrival + 1, glue_.addLut(adderFunction(Adder::kSum), bits));
    if (column + 1 < columns_.size())
      columns_[column + 1].emplace(arrival + 1,
                                   glue_.addLut(adderFunction(Adder::kCarryOut), bits));
  }

  /// Full adders leave two rows, which the guide names, for a fast adder.
  std::vector<Literal> addInLuts() {
    std::vector<arithmetic::BitPair> rows(columns_.size());
    for (size_t i = 0; i < columns_.size(); ++i) {
      while (columns_[i].size() > 2) addFullAdder(i);
      for (Literal& bit : rows[i]) {
        bit = take(i).second;
        const CellId net = glue_.net(bit);
        guide_.push_back(net.index());
        if (bit.node() != 0) bit = glue_.signalOf(net);
      }
    }
    return arithmetic::addRows(glue_.gates(), rows, Literal());
  }

  const Product& product_;
  const MultiplierType& multiplier_;
  Glue glue_;
  std::vector<Column> columns_;
  llvm::APInt constant_;
  std::vector<uint32_t> guide_;
};

}  // namespace

Tiles tileProduct(const Product& product, int bits, const MultiplierType& multiplier,
                  const ProductPlan& plan, bool useChains) {
  return ProductTiler(product, bits, multiplier).build(plan, useChains);
}

}  // namespace fabc::map
