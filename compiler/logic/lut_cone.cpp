#include "compiler/logic/lut_cone.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace fabc {
namespace {

constexpr size_t kMostConeCells = 256;
constexpr int kInputsInWord = 6;

using BlockPins = std::array<const PatternBlock*, kMaxLutSize>;

/// Leaves in `high` the value that the select picks.
void selectInto(PatternBlock& high, const PatternBlock& low, const PatternBlock& select) {
  PatternBlock result;
  for (size_t i = 0; i < PatternBlock::kWords; ++i)
    result.words[i] = low.words[i] ^ ((low.words[i] ^ high.words[i]) & select.words[i]);
  high = result;
}

/// Shannon's expansion of a table in the low bits of a word. It skips what does not matter.
template <int Inputs>
void expandWord(uint64_t rows, const BlockPins& pins, PatternBlock& result) {
  if constexpr (Inputs == 1) {
    const uint64_t low = 0 - (rows & 1);
    const uint64_t differs = low ^ (0 - ((rows >> 1) & 1));
    const PatternBlock pin = *pins[0];
    for (size_t i = 0; i < PatternBlock::kWords; ++i)
      result.words[i] = low ^ (pin.words[i] & differs);
  } else {
    constexpr int kHalf = 1 << (Inputs - 1);
    constexpr uint64_t kMask = (uint64_t{1} << kHalf) - 1;
    const uint64_t low = rows & kMask;
    const uint64_t high = (rows >> kHalf) & kMask;
    expandWord<Inputs - 1>(high, pins, result);
    if (low == high) return;
    PatternBlock other;
    if (low == (high ^ kMask)) {
      for (size_t i = 0; i < PatternBlock::kWords; ++i) other.words[i] = ~result.words[i];
    } else {
      expandWord<Inputs - 1>(low, pins, other);
    }
    selectInto(result, other, *pins[Inputs - 1]);
  }
}

PatternBlock expandTable(std::span<const uint64_t> words, int inputs, const BlockPins& pins) {
  PatternBlock result;
  if (words.size() == 1) {
    expandWord<kInputsInWord>(words[0], pins, result);
    return result;
  }
  const size_t half = words.size() / 2;
  result = expandTable(words.subspan(half), inputs - 1, pins);
  selectInto(result, expandTable(words.first(half), inputs - 1, pins), *pins[inputs - 1]);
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
