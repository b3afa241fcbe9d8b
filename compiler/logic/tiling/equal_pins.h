// Finds the pins of a memory that always have the same value, such as two ports' clocks.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc {

/// It sees through wires, and through LUTs that hash alike.
class EqualPins {
 public:
  explicit EqualPins(const Netlist& netlist);

  /// For each input of the memory a constant, or else the node `i + 1`, where `i` is the first
  /// input that equals it. Data pins are not compared.
  std::vector<Literal> of(const Cell& memory) const;

 private:
  IdVector<CellId, Literal> hashed_;
};

}  // namespace fabc
