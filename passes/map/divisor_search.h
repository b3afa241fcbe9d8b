// Finds other nets from which a LUT's value can be computed.
#pragma once

#include <optional>

#include "compiler/logic/lut_cone.h"
#include "compiler/support/random.h"

namespace fabc::map {

/// Guesses on random values of a window's leaves, and checks each guess on all of their values.
class DivisorSearch {
 public:
  explicit DivisorSearch(const LutNetwork& network)
      : network_(network), cone_(network), check_(network), seenIn_(network.size()) {}

  /// Opens a window on the LUT. `isSettled` marks the cells that are known not to depend on the
  /// LUT.
  void focus(CellId lut, const IdVector<CellId, bool>& isSettled);
  /// The nets that are functions of the window's leaves.
  std::span<const CellId> nets() const { return cone_.cells(); }

  /// A form of the LUT that reads `kept`, and as few of the `divisors` as it can, up to `most`.
  std::optional<Rewrite> find(const CellList& kept, std::span<const CellId> divisors, size_t most);
  /// The form of the LUT that reads just these nets, if they are enough.
  std::optional<Rewrite> over(const CellList& inputs);
  /// The leaves for all values of which the last form was found right.
  std::span<const CellId> provedOver() const { return check_.leaves(); }

 private:
  using Leaves = llvm::SmallVector<CellId, LutCone::kMostLeaves + 1>;
  /// Two patterns that the inputs do not tell apart, and in which the LUT must be 0 and 1.
  using Clash = std::array<uint32_t, 2>;

  Leaves findLeaves();
  void addSideNets(const IdVector<CellId, bool>& isSettled);
  std::optional<Clash> findClash(std::span<const CellId> inputs, const PatternBlock& zeros,
                                 const PatternBlock& ones) const;
  Leaves nearLeaves(const CellList& inputs) const;
  /// Works out the rewrite's function, or else returns two values of the leaves that clash.
  std::optional<Clash> tabulate(std::span<const CellId> leaves, Rewrite& rewrite);
  void learn(Clash leafValues);
  bool tryInputs();
  bool extend(size_t more);

  const LutNetwork& network_;
  LutCone cone_;                       // on random patterns
  LutCone check_;                      // on all patterns
  IdVector<CellId, uint32_t> seenIn_;  // the last window that reached each cell
  uint32_t windows_ = 0;
  Random random_{1};
  CellId lut_;
  bool isSimulated_ = false;
  uint32_t lessons_ = 0;

  // The state of one `find`.
  std::span<const CellId> divisors_;
  std::vector<uint64_t> separated_;  // for each divisor, a bit for each clash that it resolves
  llvm::SmallVector<size_t, kMaxLutSize> picks_;
  CellList inputs_;
  int clashes_ = 0;
  int workLeft_ = 0;
  std::optional<Rewrite> found_;
};

}  // namespace fabc::map
