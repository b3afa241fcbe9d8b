#include "passes/tighten/decompose.h"

#include <algorithm>
#include <bit>

namespace fabc::tighten {
namespace {

/// The next larger number that has no bit outside the mask.
uint32_t nextWithin(uint32_t bits, uint32_t mask) { return (bits - mask) & mask; }

}  // namespace

std::optional<Decomposition> decompose(const WideFunction& function, uint32_t bound,
                                       int mostInner) {
  const uint32_t free = ((1U << function.inputs) - 1) & ~bound;
  const int boundCount = std::popcount(bound);
  const int freeCount = function.inputs - boundCount;
  std::vector<TruthTable> columns;
  std::vector<size_t> columnOf;
  for (uint32_t value = 0, bits = 0; value < 1U << boundCount;
       ++value, bits = nextWithin(bits, bound)) {
    TruthTable column(freeCount);
    for (uint32_t row = 0, others = 0; row < column.rows();
         ++row, others = nextWithin(others, free)) {
      if (function.rows[bits | others]) column.set(row);
    }
    columnOf.push_back(std::ranges::find(columns, column) - columns.begin());
    if (columnOf.back() == columns.size()) columns.push_back(std::move(column));
    if (columns.size() > size_t{1} << mostInner) return std::nullopt;
  }
  const auto count = static_cast<int>(std::bit_width(columns.size() - 1));
  Decomposition result{std::vector(count, TruthTable(boundCount)), TruthTable(freeCount + count)};
  for (uint32_t value = 0; value < columnOf.size(); ++value) {
    for (int bit = 0; bit < count; ++bit) {
      if (((columnOf[value] >> bit) & 1) != 0) result.inner[bit].set(value);
    }
  }
  for (uint32_t row = 0; row < result.outer.rows(); ++row) {
    const size_t column = std::min<size_t>(row >> freeCount, columns.size() - 1);
    if (columns[column].get(row % (1U << freeCount))) result.outer.set(row);
  }
  return result;
}

}  // namespace fabc::tighten
