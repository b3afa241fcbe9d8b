#include "compiler/frontend/rtl/decisions.h"

namespace fabc::rtl {
namespace {

/// The rows that have `value` in the bits of `care`.
struct RowCube {
  uint32_t care = 0;
  uint32_t value = 0;
};

/// There is none if the pattern can never match.
std::optional<RowCube> cubeOf(const Signal& pattern, const Signal& selector, const Signal& nets) {
  RowCube cube;
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == kAny || selector[i] == kAny || pattern[i] == selector[i]) continue;
    if (pattern[i] > kOne || selector[i] <= kOne) return std::nullopt;
    if (!isNet(selector[i])) {
      if (pattern[i] == kOne) return std::nullopt;  // an x reads as 0
      continue;
    }
    const uint32_t mask = 1U << (llvm::find(nets, selector[i]) - nets.begin());
    const uint32_t wanted = pattern[i] == kOne ? mask : 0;
    if ((cube.care & mask) != 0 && (cube.value & mask) != wanted) return std::nullopt;
    cube = {cube.care | mask, cube.value | wanted};
  }
  return cube;
}

}  // namespace

std::optional<DecisionTable> tableOf(const Decision& decision) {
  DecisionTable table;
  for (const Bit bit : decision.selector) {
    if (isNet(bit) && !llvm::is_contained(table.nets, bit)) table.nets.push_back(bit);
    if (table.nets.size() > DecisionTable::kMostNets) return std::nullopt;
  }
  const auto fallback = static_cast<uint32_t>(decision.arms.size());
  const uint32_t all = (1U << table.nets.size()) - 1;
  table.armOfRow.assign(all + 1, fallback);
  for (uint32_t arm = 0; arm < fallback; ++arm) {
    for (const Signal& pattern : decision.arms[arm]) {
      if (llvm::any_of(pattern, isNet)) return std::nullopt;
      const std::optional<RowCube> cube = cubeOf(pattern, decision.selector, table.nets);
      if (!cube) continue;
      const uint32_t open = all & ~cube->care;
      for (uint32_t rest = open;; rest = (rest - 1) & open) {
        uint32_t& taken = table.armOfRow[cube->value | rest];
        table.overlaps |= taken < arm;
        taken = std::min(taken, arm);
        if (rest == 0) break;
      }
    }
  }
  return table;
}

}  // namespace fabc::rtl
