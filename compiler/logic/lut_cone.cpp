#include "compiler/logic/lut_cone.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

#include "compiler/support/simd.h"

namespace fabc {
namespace {

constexpr size_t kMostConeCells = 256;

using BlockPins = std::array<const PatternBlock*, kMaxLutSize>;

/// Looks each four rows up among the functions of the first two pins, and then selects by the other
/// pins. No branch depends on the table, since a wrong guess would cost more than it could skip.
FABC_VECTOR_KERNEL void expandWord(uint64_t rows, int inputs, const BlockPins& pins,
                                   PatternBlock& result) {
  using Lanes = uint64_t __attribute__((vector_size(32)));
  for (size_t word = 0; word < PatternBlock::kWords; word += sizeof(Lanes) / sizeof(uint64_t)) {
    Lanes a;
    Lanes b;
    std::memcpy(&a, &pins[0]->words[word], sizeof a);
    std::memcpy(&b, &pins[inputs > 1 ? 1 : 0]->words[word], sizeof b);
    const std::array<Lanes, 4> minterms{~(a | b), a & ~b, ~a & b, a & b};
    std::array<Lanes, 16> ofTwo;
    ofTwo[0] = Lanes{};
#pragma GCC unroll 15
    for (unsigned i = 1; i < 16; ++i) ofTwo[i] = ofTwo[i & (i - 1)] | minterms[std::countr_zero(i)];
    std::array<Lanes, 16> parts;
    size_t count = size_t{1} << std::max(inputs - 2, 0);
    for (size_t i = 0; i < count; ++i) parts[i] = ofTwo[(rows >> (4 * i)) & 15];
    for (int pin = 2; pin < inputs; ++pin) {
      std::memcpy(&a, &pins[pin]->words[word], sizeof a);
      count /= 2;
      for (size_t i = 0; i < count; ++i) parts[i] = (parts[2 * i] & ~a) | (parts[2 * i + 1] & a);
    }
    std::memcpy(&result.words[word], parts.data(), sizeof a);
  }
}

PatternBlock expandTable(std::span<const uint64_t> words, int inputs, const BlockPins& pins) {
  PatternBlock result;
  if (words.size() == 1) {
    expandWord(words[0], inputs, pins, result);
    return result;
  }
  const size_t half = words.size() / 2;
  const PatternBlock& select = *pins[inputs - 1];
  const PatternBlock low = expandTable(words.first(half), inputs - 1, pins).where(select, false);
  result = expandTable(words.subspan(half), inputs - 1, pins).where(select, true);
  for (size_t i = 0; i < PatternBlock::kWords; ++i) result.words[i] |= low.words[i];
  return result;
}

}  // namespace

void LutCone::reset(std::span<const CellId> leaves) {
  for (const CellId cell : cells_) slots_[cell] = kAbsent;
  while (slots_.size() < network_.size()) slots_.add(kAbsent);
  values_.resize(kMostConeCells);
  cells_.assign(leaves.begin(), leaves.end());
  leafCount_ = leaves.size();
  for (size_t i = 0; i < leaves.size(); ++i) slots_[leaves[i]] = static_cast<uint16_t>(i);
}

bool LutCone::add(CellId cell, int depth) {
  if (has(cell)) return true;
  if (!network_[cell].isLut || std::cmp_greater(depth, kMostConeCells) ||
      !llvm::all_of(network_[cell].inputs, [&](CellId input) { return add(input, depth + 1); }) ||
      cells_.size() == kMostConeCells)
    return false;
  slots_[cell] = static_cast<uint16_t>(cells_.size());
  cells_.push_back(cell);
  return true;
}

PatternBlock LutCone::evaluate(const TruthTable& function, const CellList& inputs) const {
  if (inputs.empty()) return PatternBlock::all(function.get(0));
  BlockPins pins{};
  for (size_t i = 0; i < inputs.size(); ++i) pins[i] = &(*this)[inputs[i]];
  return expandTable(function.words(), function.inputs(), pins);
}

void LutCone::simulate() {
  for (size_t slot = leafCount_; slot < cells_.size(); ++slot)
    values_[slot] = evaluate(network_[cells_[slot]].function, network_[cells_[slot]].inputs);
}

uint32_t LutCone::blocks() const {
  return 1U << (std::max(leafCount_, PatternBlock::kInputs) - PatternBlock::kInputs);
}

void LutCone::simulateBlock(uint32_t block) {
  static const auto kCounting = [] {
    std::array<PatternBlock, PatternBlock::kInputs> bits{};
    for (size_t bit = 0; bit < bits.size(); ++bit) {
      for (uint32_t pattern = 0; pattern < PatternBlock::kSize; ++pattern)
        bits[bit].set(pattern, ((pattern >> bit) & 1) != 0);
    }
    return bits;
  }();
  for (size_t leaf = 0; leaf < leafCount_; ++leaf) {
    values_[leaf] = leaf < kCounting.size()
                        ? kCounting[leaf]
                        : PatternBlock::all(((block >> (leaf - kCounting.size())) & 1) != 0);
  }
  simulate();
}

}  // namespace fabc
