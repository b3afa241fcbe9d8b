// Plans how a fabric's multipliers make a product. Readers ask what it would cost, and `map` builds
// it.
#pragma once

#include "compiler/ir/device/block_types.h"

namespace fabc {

struct ProductPlan {
  static constexpr int kInLogic = -1;

  /// A run of an operand's bits.
  struct Slice {
    int low = 0;
    int width = 0;
  };
  struct Tile {
    Slice a;
    Slice b;
    int mode = kInLogic;
  };

  /// The first is always on a multiplier.
  std::vector<Tile> tiles;
  /// A tile in mode `m` counts as one part in `1 << m` of a block.
  double blocks = 0;
  /// An estimate of the logic elements around the blocks.
  size_t glue = 0;
};

/// Any product fits any multiplier. Only its lowest `bits` bits are made, which must be at least 1.
ProductPlan planProduct(const Product& product, const MultiplierType& multiplier, int bits);

}  // namespace fabc
