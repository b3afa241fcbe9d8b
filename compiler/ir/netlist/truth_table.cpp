#include "compiler/ir/netlist/truth_table.h"

#include <algorithm>
#include <array>

namespace fabc {
namespace {

constexpr int kWordInputs = 6;
constexpr std::array<uint64_t, kWordInputs> kVariableWords{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                                           0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                                           0xffff0000ffff0000, 0xffffffff00000000};

uint64_t repeated(uint64_t rows, int inputs) {
  if (inputs < kWordInputs) rows &= (uint64_t{1} << (1 << inputs)) - 1;
  for (int input = inputs; input < kWordInputs; ++input) rows |= rows << (1 << input);
  return rows;
}

/// Appends cubes over inputs below `top` that cover `lower` within `upper`; returns their sum.
TruthTable coverBetween(const TruthTable& lower, const TruthTable& upper, int top, Cube prefix,
                        llvm::SmallVectorImpl<Cube>& cubes) {
  if (lower.is(false)) return lower;
  if (upper.is(true)) {
    cubes.push_back(prefix);
    return upper;
  }
  int split = top - 1;
  while (!lower.dependsOn(split) && !upper.dependsOn(split)) --split;
  const TruthTable lower0 = lower.cofactor(split, false);
  const TruthTable lower1 = lower.cofactor(split, true);
  const TruthTable upper0 = upper.cofactor(split, false);
  const TruthTable upper1 = upper.cofactor(split, true);
  const auto care = static_cast<uint16_t>(prefix.care | (1 << split));
  const auto high = static_cast<uint16_t>(prefix.value | (1 << split));
  const TruthTable when0 =
      coverBetween(lower0 & ~upper1, upper0, split, {care, prefix.value}, cubes);
  const TruthTable when1 = coverBetween(lower1 & ~upper0, upper1, split, {care, high}, cubes);
  const TruthTable always =
      coverBetween((lower0 & ~when0) | (lower1 & ~when1), upper0 & upper1, split, prefix, cubes);
  const TruthTable variable = TruthTable::variable(lower.inputs(), split);
  return (when0 & ~variable) | (when1 & variable) | always;
}

}  // namespace

TruthTable::TruthTable(int inputs, bool value)
    : words_(size_t{1} << std::max(inputs - kWordInputs, 0), value ? ~uint64_t{0} : 0),
      inputs_(inputs) {}

TruthTable TruthTable::variable(int inputs, int which) {
  TruthTable table(inputs);
  for (size_t i = 0; i < table.words_.size(); ++i) {
    table.words_[i] =
        which < kWordInputs ? kVariableWords[which] : 0 - ((i >> (which - kWordInputs)) & 1);
  }
  return table;
}

TruthTable TruthTable::fromRows(int inputs, uint64_t rows) {
  TruthTable table(inputs);
  table.words_[0] = repeated(rows, inputs);
  return table;
}

void TruthTable::set(uint32_t row) {
  words_[row / 64] |= repeated(uint64_t{1} << (row % 64), inputs_);
}

bool TruthTable::is(bool constant) const {
  const uint64_t full = constant ? ~uint64_t{0} : 0;
  return std::all_of(words_.begin(), words_.end(), [&](uint64_t word) { return word == full; });
}

bool TruthTable::dependsOn(int input) const {
  if (input >= kWordInputs) return !(cofactor(input, false) == *this);
  return std::any_of(words_.begin(), words_.end(), [&](uint64_t word) {
    return ((word ^ (word << (1 << input))) & kVariableWords[input]) != 0;
  });
}

TruthTable TruthTable::cofactor(int input, bool value) const {
  TruthTable result = *this;
  for (size_t i = 0; i < words_.size(); ++i) {
    if (input >= kWordInputs) {
      const size_t stride = size_t{1} << (input - kWordInputs);
      result.words_[i] = words_[value ? i | stride : i & ~stride];
    } else {
      const int shift = 1 << input;
      const uint64_t half = (value ? words_[i] >> shift : words_[i]) & ~kVariableWords[input];
      result.words_[i] = half | (half << shift);
    }
  }
  return result;
}

TruthTable TruthTable::withInputInverted(int input) const {
  const TruthTable high = variable(inputs_, input);
  return (cofactor(input, false) & high) | (cofactor(input, true) & ~high);
}

TruthTable TruthTable::rewired(int inputs, std::span<const int> source) const {
  std::array<uint32_t, kMaxLutSize> drives{};
  for (int old = 0; old < inputs_; ++old) {
    if (source[old] >= 0) drives[source[old]] |= 1U << old;
  }
  TruthTable result(inputs);
  // Rows go in Gray-code order, so that each differs from the last in one input.
  uint32_t oldRow = 0;
  for (uint32_t step = 0; step < result.rows(); ++step) {
    if (step > 0) oldRow ^= drives[__builtin_ctz(step)];
    const uint32_t row = step ^ (step >> 1);
    result.words_[row / 64] |= static_cast<uint64_t>(get(oldRow)) << (row % 64);
  }
  result.words_[0] = repeated(result.words_[0], inputs);
  return result;
}

TruthTable TruthTable::operator~() const {
  TruthTable result = *this;
  for (uint64_t& word : result.words_) word = ~word;
  return result;
}

TruthTable& TruthTable::operator&=(const TruthTable& other) {
  for (size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
  return *this;
}

TruthTable& TruthTable::operator|=(const TruthTable& other) {
  for (size_t i = 0; i < words_.size(); ++i) words_[i] |= other.words_[i];
  return *this;
}

llvm::SmallVector<Cube, 16> coverOf(const TruthTable& function) {
  llvm::SmallVector<Cube, 16> cubes;
  coverBetween(function, function, function.inputs(), {}, cubes);
  return cubes;
}

}  // namespace fabc
