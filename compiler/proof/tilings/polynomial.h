// A polynomial in nets that are 0 or 1, with coefficients modulo a power of two.
#pragma once

#include <llvm/ADT/APInt.h>

#include <map>

#include "compiler/ir/netlist/cell.h"

namespace fabc {

/// No net has a power above 1, so two polynomials agree everywhere only if their terms do.
class Polynomial {
 public:
  /// Distinct nets, the latest first.
  using Monomial = CellList;

  void add(Monomial nets, const llvm::APInt& coefficient);
  /// Null if there is no such term.
  const llvm::APInt* coefficientOf(CellId net) const;
  size_t size() const { return terms_.size(); }

  /// The net with the highest id, which is invalid in a constant.
  CellId latest() const;
  /// Replaces the latest net by a function of earlier ones. Stops short, and returns false, once
  /// there are more than `mostTerms` terms.
  bool substituteLatest(const TruthTable& function, const CellList& inputs, size_t mostTerms);

 private:
  std::map<Monomial, llvm::APInt> terms_;
};

}  // namespace fabc
