// What a fabric may offer the arithmetic in place of gates.
#pragma once

#include <array>

#include "compiler/logic/arithmetic/word.h"

namespace fabc::arithmetic {

/// The two bits that an adder takes at one weight.
using BitPair = std::array<Literal, 2>;

class Gates;

/// Each function returns nothing where gates are the better choice.
class Hardware {
 public:
  virtual ~Hardware() = default;

  /// A bit of the sum for each column.
  virtual std::optional<std::vector<Literal>> sum(Gates& gates, std::span<const BitPair> columns,
                                                  Literal carry) = 0;
  virtual std::optional<Literal> carryOut(Gates& gates, std::span<const BitPair> columns,
                                          Literal carry) = 0;
  /// The whole product of two trimmed numbers, of which the lowest `needed` bits will be read.
  virtual std::optional<Word> product(Gates& gates, const Word& a, const Word& b,
                                      size_t needed) = 0;
};

}  // namespace fabc::arithmetic
