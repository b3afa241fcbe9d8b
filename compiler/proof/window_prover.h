// Proves a rewrite of one LUT within its window.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include <optional>

#include "compiler/logic/window.h"
#include "compiler/proof/equivalence.h"

namespace CaDiCaL {
class Solver;
}

namespace fabc {

/// Decides by SAT whether a window's roots can tell a rewrite from the LUT that it replaces.
/// `Different` speaks only of the window: the rest of the network may rule the difference out.
class WindowProver {
 public:
  explicit WindowProver(const Window& window);
  ~WindowProver();

  /// A new input from outside the window brings in its logic, as far back as the window.
  Verdict check(const Rewrite& rewrite, int conflictLimit);
  /// After `Different`: the value of a leaf that shows it, if the leaf matters.
  std::optional<bool> witness(CellId leaf) const;

 private:
  struct Variable {
    int number = 0;
    bool defined = false;
  };
  using Pins = llvm::SmallVector<int, kMaxLutSize>;

  int variableOf(CellId cell);
  Pins variablesOf(const CellList& cells);
  void addClause(std::initializer_list<int> literals);
  /// With a `condition`, the clauses bind only while that is true.
  void addLut(const Covers& covers, const Pins& inputs, int output, int condition = 0);
  void define(CellId lut);
  void defineOutside(CellId input);
  void defineCones(size_t most);
  void requireVisibleFlip();

  const Window& window_;
  const LutNetwork& network_;
  std::unique_ptr<CaDiCaL::Solver> solver_;
  llvm::DenseMap<uint32_t, Variable> variables_;
  int variableCount_ = 0;
  size_t conesDefined_ = 0;  // a prefix of the window's fan-in
};

}  // namespace fabc
