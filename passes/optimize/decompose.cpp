// Ashenhurst-Curtis decomposition, used for delay as by Tempia Calvino and others (2024).
#include "passes/optimize/decompose.h"

#include <bit>

#include "compiler/logic/factor.h"

namespace fabc::optimize {
namespace {

constexpr size_t kMostConeLeaves = CutProver::kMostTableLeaves;
/// A third encoder costs more LUTs than the levels that it saves are worth.
constexpr size_t kMostColumns = 4;
/// Paths this close to the longest, in percent, may be the longest once that is shortened.
constexpr int kCriticalPercent = 60;

int supportSize(const TruthTable& function) {
  int size = 0;
  for (int i = 0; i < function.inputs(); ++i) size += function.dependsOn(i) ? 1 : 0;
  return size;
}

}  // namespace

std::optional<int> Decomposer::countCodeBits(const NodeList& order, size_t direct) {
  const auto lutSize = static_cast<size_t>(round_.lutSize());
  if (direct >= lutSize) return std::nullopt;
  const size_t mostColumns = std::min(kMostColumns, size_t{1} << (lutSize - direct));
  const std::span<const uint64_t> table = cone_.tableOver(order);
  const size_t width = size_t{1} << direct;
  columns_.clear();
  columnOf_.clear();
  for (size_t row = 0; row < size_t{1} << order.size(); row += width) {
    const auto column =
        static_cast<uint32_t>((table[row / 64] >> (row % 64)) & ((uint64_t{1} << width) - 1));
    const size_t index = llvm::find(columns_, column) - columns_.begin();
    if (index == mostColumns) return std::nullopt;
    if (index == columns_.size()) columns_.push_back(column);
    columnOf_.push_back(static_cast<char>(index));
  }
  return std::bit_width(columns_.size() - 1);
}

/// Gives each column a code, and returns the function of each bit.
std::vector<TruthTable> Decomposer::encode(int inputs) {
  const auto parityOf = [&](uint32_t mask) {
    TruthTable function(inputs);
    for (uint32_t row = 0; row < columnOf_.size(); ++row) {
      if (std::popcount(columnOf_[row] & mask) % 2 != 0) function.set(row);
    }
    return function;
  };
  llvm::SmallVector<uint32_t, 3> masks;
  for (uint32_t mask = 1; mask < columns_.size(); mask *= 2) masks.push_back(mask);
  // Any two of three bits tell four columns apart, so the one that reads most is left out.
  if (masks.size() == 2) {
    const std::array sizes{supportSize(parityOf(1)), supportSize(parityOf(2))};
    const size_t wider = sizes[1] > sizes[0] ? 1 : 0;
    if (supportSize(parityOf(3)) < sizes[wider]) masks[wider] = 3;
  }
  std::vector<TruthTable> bits;
  codes_.assign(columns_.size(), 0);
  for (const uint32_t mask : masks) {
    for (uint32_t column = 0; column < columns_.size(); ++column)
      codes_[column] |= (std::popcount(column & mask) % 2U) << bits.size();
    bits.push_back(parityOf(mask));
  }
  return bits;
}

/// It follows the last `countCodeBits`.
const Recipe& Decomposer::decomposition(const NodeList& order, size_t direct) {
  std::string key = columnOf_;
  key.append(reinterpret_cast<const char*>(columns_.data()), columns_.size_in_bytes());
  key.append({static_cast<char>(direct), static_cast<char>(order.size())});
  const auto [entry, isNew] = known_.try_emplace(key);
  if (!isNew) return entry->second;

  Aig scratch;
  LiteralList leaves;
  for (size_t i = 0; i < order.size(); ++i) leaves.push_back(scratch.addInput());
  LiteralList pins(leaves.begin(), leaves.begin() + direct);
  for (const TruthTable& bit : encode(static_cast<int>(order.size() - direct)))
    pins.push_back(buildFunction(scratch, bit, std::span(leaves).subspan(direct)));
  uint64_t rows = 0;
  for (uint32_t code = 0; code < 1U << (pins.size() - direct); ++code) {
    // A code that never comes repeats a neighbour.
    uint32_t used = code;
    while (!llvm::is_contained(codes_, used)) used &= used - 1;
    rows |= uint64_t{columns_[llvm::find(codes_, used) - codes_.begin()]} << (code << direct);
  }
  const Literal top =
      buildFunction(scratch, TruthTable::fromRows(static_cast<int>(pins.size()), rows), pins);
  entry->second = recipeOf(scratch, top);
  return entry->second;
}

/// `order` has the latest leaves first, and the first `direct` must go straight to the LUT. One
/// more may follow them, which can save an encoder.
void Decomposer::replaceBySplit(NodeList order, size_t direct) {
  int fewestBits = countCodeBits(order, direct).value_or(INT32_MAX);
  NodeList best = order;
  size_t bestDirect = direct;
  for (size_t i = direct; i < order.size() && fewestBits > 1; ++i) {
    std::swap(order[direct], order[i]);
    const int bits = countCodeBits(order, direct + 1).value_or(INT32_MAX);
    if (bits >= fewestBits) continue;
    fewestBits = bits;
    best = order;
    bestDirect = direct + 1;
  }
  if (fewestBits == INT32_MAX) return;
  // In one order of their inputs, the encoders of like cones come out the same and are shared.
  std::sort(best.begin() + bestDirect, best.end());
  countCodeBits(best, bestDirect);
  round_.replace(best, best, decomposition(best, bestDirect));
}

void Decomposer::improve() {
  if (round_.originalPath() * 100 <= round_.longestPath() * kCriticalPercent) return;
  const auto depthOf = [&](uint32_t node) { return round_.label(node).depth; };
  const int target = depthOf(round_.current()) - 1;
  const Aig::Node& gate = round_.graph()[round_.current()];
  if (target < 2 || std::max(depthOf(gate.left.node()), depthOf(gate.right.node())) > target)
    return;
  cone_.start();
  cone_.grow(kMostConeLeaves + 2, [&](uint32_t leaf) { return depthOf(leaf) >= target; });
  cone_.grow(0, [](uint32_t) { return true; });
  NodeList order = cone_.leaves();
  llvm::sort(order, [&](uint32_t a, uint32_t b) {
    return std::pair(depthOf(b), a) < std::pair(depthOf(a), b);
  });
  const auto lutSize = static_cast<size_t>(round_.lutSize());
  if (order.size() > kMostConeLeaves || order.size() <= lutSize || depthOf(order[0]) >= target)
    return;
  const size_t late =
      llvm::count_if(order, [&](uint32_t leaf) { return depthOf(leaf) == target - 1; });
  replaceBySplit(order, std::max(late, order.size() - lutSize));
}

}  // namespace fabc::optimize
