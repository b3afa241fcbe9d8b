#include "compiler/logic/arithmetic/word.h"

#include <bit>
#include <cmath>

namespace fabc {

Word Word::ofBits(std::vector<Literal> bits, bool isSigned) {
  const double bound = boundOf(bits.size());
  return {std::move(bits), isSigned, 0, bound};
}

Word Word::ofInteger(int64_t value) {
  const bool negative = value < 0;
  const size_t width =
      std::bit_width(static_cast<uint64_t>(negative ? ~value : value)) + (negative ? 1 : 0);
  std::vector<Literal> bits;
  for (size_t i = 0; i < std::max<size_t>(width, 1); ++i)
    bits.push_back(Literal::constant(((value >> i) & 1) != 0));
  return {std::move(bits), negative, 0, std::abs(static_cast<double>(value))};
}

double Word::boundOf(size_t width) {
  constexpr size_t kWidestBound = 500;  // so that a product of two is still finite
  return std::ldexp(1.0, static_cast<int>(std::min(width, kWidestBound))) - 1;
}

bool Word::isConstant() const {
  return llvm::all_of(bits, [](Literal bit) { return bit.node() == 0; });
}

Word Word::slice(size_t low, size_t width) const {
  std::vector<Literal> taken(width);
  for (size_t i = 0; i < width; ++i) taken[i] = bit(low + i);
  return ofBits(std::move(taken));
}

Word Word::resized(size_t width) const { return slice(0, width); }

Word Word::trimmed() const {
  const Literal sign = bit(SIZE_MAX);
  size_t kept = width();
  while (kept > 0 && bits[kept - 1] == sign) --kept;
  const bool mayBeNegative = sign != Literal();
  return ofBits(resized(kept + (mayBeNegative ? 1 : 0)).bits, mayBeNegative);
}

}  // namespace fabc
