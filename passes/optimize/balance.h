// Regroups trees of ANDs and of exclusive ors so that they fill LUTs, latest operands last.
#pragma once

#include "passes/optimize/round.h"

namespace fabc::optimize {

class TreeBalancer {
 public:
  explicit TreeBalancer(Round& round);

  void improve();

 private:
  /// An operand or a group of them, with the LUT that would compute it.
  struct Group {
    Literal literal;  // in the recipe
    Label label;
  };

  bool collectOperands(bool isXor);
  Literal join(Literal a, Literal b, bool isXor);
  Group pack(std::vector<Group> groups, bool isXor);

  Round& round_;
  const Aig& graph_;
  std::vector<bool> isInner_;  // by original node: whether it lies inside a larger tree
  llvm::SmallVector<Literal, 16> operands_;
  bool inverted_ = false;
  NodeList nodes_;
  Recipe recipe_;
};

}  // namespace fabc::optimize
