#include "compiler/logic/arithmetic/shifter.h"

#include <bit>
#include <numeric>

namespace fabc::arithmetic {
namespace {

/// How many bits of an index tell `count` places apart.
size_t nearBits(const Word& index, size_t count) {
  return std::min<size_t>(index.width(), std::bit_width(std::max<size_t>(count, 1) - 1));
}

/// Gives `fill` wherever a bit of the index past the `near` ones is set.
void fillIfFar(Gates& gates, std::span<Literal> bits, const Word& index, size_t near,
               Literal fill) {
  const Literal isFar = gates.reduce('|', std::span(index.bits).subspan(near));
  for (Literal& bit : bits) bit = gates.mux(isFar, fill, bit);
}

}  // namespace

Word shift(Gates& gates, const Word& word, const Word& amount, bool left, size_t width) {
  Word moved = word.trimmed();
  const Literal fill = left ? Literal() : moved.bit(SIZE_MAX);
  const size_t near = nearBits(amount, left ? width : moved.width());
  // Short steps come first, unless long ones would leave far fewer bits to move.
  std::vector<size_t> stages(near);
  std::iota(stages.begin(), stages.end(), 0);
  if (!left && 4 * width <= 3 * moved.width()) std::reverse(stages.begin(), stages.end());
  // Constant steps come first, since they take no gates and may leave fewer bits to move.
  std::stable_partition(stages.begin(), stages.end(),
                        [&](size_t stage) { return amount.bits[stage].node() == 0; });
  for (const size_t stage : stages) {
    if (amount.bits[stage] == Literal()) continue;
    const size_t by = size_t{1} << stage;
    std::vector<Literal> bits(left ? width : moved.width());
    for (size_t i = 0; i < bits.size(); ++i) {
      const Literal fromBelow = i >= by ? moved.bit(i - by) : Literal();
      bits[i] = gates.mux(amount.bits[stage], left ? fromBelow : moved.bit(i + by), moved.bit(i));
    }
    moved.bits = std::move(bits);
  }
  moved = moved.resized(width);
  fillIfFar(gates, moved.bits, amount, near, fill);
  moved.isSigned = word.isSigned;
  return moved;
}

Word pickElement(Gates& gates, const Word& word, size_t width, const Word& index) {
  const size_t elements = width == 0 ? 0 : (word.width() + width - 1) / width;
  const size_t near = nearBits(index, elements);
  const size_t count = size_t{1} << near;
  std::vector<Literal> bits = word.resized(std::min(elements, count) * width).bits;
  bits.resize(count * width);
  // The latest bit of the index goes to the root, unless that would spread a partial tree's gaps.
  std::vector<size_t> stages(near);
  std::iota(stages.begin(), stages.end(), 0);
  if (elements >= count) {
    llvm::stable_sort(stages, [&](size_t a, size_t b) {
      return gates.arrival(index.bits[a]) < gates.arrival(index.bits[b]);
    });
  }
  size_t decided = 0;
  for (const size_t stage : stages) {
    const size_t step = size_t{1} << stage;
    decided |= step;
    for (size_t low = 0; low < count; low = ((low | decided) + 1) & ~decided) {
      for (size_t i = low * width; i < (low + 1) * width; ++i)
        bits[i] = gates.mux(index.bits[stage], bits[i + step * width], bits[i]);
    }
  }
  bits.resize(width);
  fillIfFar(gates, bits, index, near, Literal());
  return Word::ofBits(std::move(bits));
}

}  // namespace fabc::arithmetic
