#include "compiler/frontend/inference/costs.h"

namespace fabc::inference {
namespace {

/// A LUT chooses among four signals, and a tree of them has a third more.
constexpr double kLutsPerChoice = 1.0 / 3;

/// Each run of 64 rows of a column that is not constant takes a LUT, and its share of the tree.
double areaOfTable(const SourceMemory& memory) {
  constexpr size_t kRows = 64;
  const size_t width = memory.shape.width;
  double luts = 0;
  for (size_t first = 0; first < memory.shape.words; first += kRows) {
    const size_t end = std::min(first + kRows, memory.shape.words);
    for (size_t bit = 0; bit < width; ++bit) {
      size_t word = first + 1;
      while (word < end &&
             memory.contents[word * width + bit] == memory.contents[first * width + bit])
        ++word;
      if (word < end) luts += 1 + kLutsPerChoice;
    }
  }
  return luts;
}

/// A constant adds a row where a run of its ones starts or ends, or one for a lone one.
std::vector<size_t> rowsOf(const Word& factor) {
  std::vector<size_t> rows;
  const bool isConstant = factor.isConstant();
  for (size_t i = 0; i < factor.width(); ++i) {
    const Literal below = isConstant && i > 0 ? factor.bits[i - 1] : kFalse;
    if (factor.bits[i] == below) continue;
    if (!isConstant || rows.empty() || rows.back() + 1 != i) rows.push_back(i);
  }
  return rows;
}

}  // namespace

double areaInLogic(const SourceMemory& memory, bool isWritten, size_t reads) {
  if (!isWritten) return static_cast<double>(reads) * areaOfTable(memory);
  const auto bits = static_cast<double>(memory.contents.size());
  return bits + static_cast<double>(memory.shape.words) +
         static_cast<double>(reads) * bits * kLutsPerChoice;
}

double areaInLogic(const Word& a, const Word& b, size_t needed) {
  if (a.isConstant() && !b.isConstant()) return areaInLogic(b, a, needed);
  // The rows of a constant need no gates, and only cost what it takes to add them up.
  constexpr double kLutsPerProduct = 1.3;
  constexpr double kLutsPerRowBit = 0.8;
  size_t bits = 0;
  for (const size_t row : rowsOf(b)) {
    for (size_t i = 0; i < a.width() && row + i < needed; ++i) bits += a.bits[i] != kFalse ? 1 : 0;
  }
  return static_cast<double>(bits) * (b.isConstant() ? kLutsPerRowBit : kLutsPerProduct);
}

std::optional<size_t> blocksAvailable(const BlockType& block, const Fabric& fabric) {
  if (!fabric.size) return std::nullopt;
  return fabric.floorplan(*fabric.size).count(hardSites(&block - fabric.blocks.data()));
}

}  // namespace fabc::inference
