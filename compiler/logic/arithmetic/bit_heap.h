// Weighted bits, which a tree of counters reduces to two rows for one adder.
#pragma once

#include "compiler/logic/arithmetic/adder.h"

namespace fabc::arithmetic {

/// A sum modulo 2 to the power of `width`. Bits of a higher weight are dropped.
class BitHeap {
 public:
  BitHeap(Gates& gates, size_t width)
      : gates_(gates), columns_(width), products_(width), constant_(width) {}

  size_t width() const { return columns_.size(); }
  void add(Literal bit, size_t column, bool negative);
  /// Adds the AND of two bits, which a counter may then make within its own LUTs.
  void addProduct(Literal a, Literal b, size_t column, bool negative);
  /// The bits of the sum. This uses up the heap.
  std::vector<Literal> total();

 private:
  struct Bit {
    Literal signal;
    int time = 0;
  };

  struct Product {
    BitPair operands;
    bool inverted = false;
  };

  /// How many bits a counter takes from its column, and from the one above.
  struct Counter {
    size_t low = 0;
    size_t high = 0;
  };

  using Column = std::vector<Bit>;

  LiteralList takeProducts(size_t column, size_t least, size_t most, LiteralList& pins);
  void countProducts(size_t column);
  void mergeEqualBits();
  bool complementIfLower();
  size_t tallest(std::span<const size_t> heights) const;
  std::vector<size_t> heightsAt(int time) const;
  void compress();
  void addLevel(int time, size_t target);
  static Counter chooseCounter(size_t here, size_t above, size_t excess, bool hasConstant);
  void count(LiteralList low, const LiteralList& high, std::span<Column> out, int time);

  Gates& gates_;
  std::vector<Column> columns_;
  std::vector<std::vector<Product>> products_;
  std::vector<int64_t> constant_;  // how many times each weight is added
};

}  // namespace fabc::arithmetic
