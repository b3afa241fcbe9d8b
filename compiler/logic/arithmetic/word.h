// A whole number whose bits are signals.
#pragma once

#include <optional>

#include "compiler/logic/aig.h"

namespace fabc {

/// A whole number in bits, lowest first. One that may be negative is in two's complement.
struct Word {
  std::vector<Literal> bits;
  bool isSigned = false;
  /// The width of each element, if it is an array.
  size_t stride = 0;
  /// A bound on the magnitude, which keeps a long sum from growing a bit with each term.
  double bound = 0;

  static Word ofBits(std::vector<Literal> bits, bool isSigned = false);
  static Word ofInteger(int64_t value);
  /// The bound of a word of which only the width is known.
  static double boundOf(size_t width);

  size_t width() const { return bits.size(); }
  /// Returns any bit, however high, by sign or zero extension.
  Literal bit(size_t index) const {
    return index < bits.size() ? bits[index]
                               : (isSigned && !bits.empty() ? bits.back() : Literal());
  }
  bool isConstant() const;
  /// Wraps or extends the word to `width` bits. The result is unsigned.
  Word resized(size_t width) const;
  Word slice(size_t low, size_t width) const;
  /// The same number without its leading zeros or repeated signs. Zero has no bits at all.
  Word trimmed() const;
};

/// One term of a sum: a number, or the product of two.
struct Term {
  Word value;
  std::optional<Word> factor;
  bool negative = false;
};

}  // namespace fabc
