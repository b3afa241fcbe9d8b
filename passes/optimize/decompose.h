// Splits a wide cone into one LUT and a few others that encode some of its inputs for it.
#pragma once

#include <llvm/ADT/StringMap.h>

#include "passes/optimize/cone.h"

namespace fabc::optimize {

class Decomposer {
 public:
  explicit Decomposer(Round& round) : round_(round), cone_(round) {}

  /// Where the gate starts a new level of LUTs on a long path, encodes its early inputs, so that
  /// the late ones pass through one LUT less.
  void improve();

 private:
  /// The bits that encode the leaves past the first `direct`, or nothing if the LUT lacks room.
  std::optional<int> countCodeBits(const NodeList& order, size_t direct);
  std::vector<TruthTable> encode(int inputs);
  const Recipe& decomposition(const NodeList& order, size_t direct);
  void replaceBySplit(NodeList order, size_t direct);

  Round& round_;
  Cone cone_;
  /// The distinct functions of the direct leaves, and which of them each value of the rest gives.
  llvm::SmallVector<uint32_t, 16> columns_;
  std::string columnOf_;
  llvm::SmallVector<uint32_t, 16> codes_;  // by column
  llvm::StringMap<Recipe> known_;
};

}  // namespace fabc::optimize
