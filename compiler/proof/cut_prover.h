// Proves two small pieces of an and-inverter graph equal, for every value of a cut below them.
#pragma once

#include <array>

#include "compiler/logic/aig.h"

namespace fabc {

/// A few gates that are not yet in a graph. In their literals, node 0 is the constant, the operands
/// follow from 1, and then the gates themselves.
struct Recipe {
  std::vector<std::array<Literal, 2>> gates;
  Literal result;
};

using NodeList = llvm::SmallVector<uint32_t, 16>;

/// Opens up to `mostGates` gates under `a` and `b`, highest first, and returns the last cut that
/// had at most `mostLeaves` leaves. It stops at barriers.
NodeList cutBelow(const Aig& aig, Literal a, Literal b, size_t mostGates, size_t mostLeaves);

/// The work for each question is bounded, whatever is asked.
class CutProver {
 public:
  /// A cut of up to this many leaves is settled by truth tables, and a wider one by SAT.
  static constexpr size_t kMostTableLeaves = 12;
  static constexpr size_t kMostGates = 4000;

  explicit CutProver(int conflictLimit) : conflictLimit_(conflictLimit) {}

  /// Whether `recipe` over `operands` is proved equal to `target`. It is not if `leaves` fail to
  /// cut those nodes off from the inputs, or if a gate reads what is not there.
  bool proves(const Aig& aig, std::span<const uint32_t> leaves, Literal target,
              std::span<const uint32_t> operands, const Recipe& recipe);
  bool proves(const Aig& aig, std::span<const uint32_t> leaves, Literal a, Literal b);
  size_t satCalls() const { return satCalls_; }

 private:
  Literal addGate(Literal left, Literal right);
  std::optional<Literal> copyCone(const Aig& aig, Literal root);
  bool equalByTables(Literal a, Literal b);
  bool equalBySat(Literal a, Literal b);

  int conflictLimit_;
  size_t satCalls_ = 0;
  // The question at hand is a graph of its own, whose nodes are numbered as in a recipe.
  size_t leaves_ = 0;
  std::vector<std::array<Literal, 2>> gates_;
  llvm::SmallDenseMap<uint32_t, Literal, 64> copies_;
  std::vector<uint64_t> tables_;
};

}  // namespace fabc
