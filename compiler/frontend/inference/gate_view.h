// A reader's netlist as an and-inverter graph that sees through wires, and through which it can be
// changed. Cells that fall out of use stay until the end, so no id changes.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/frontend/inference/choices.h"
#include "compiler/frontend/inference/flip_flop.h"

namespace fabc::inference {

class GateView {
 public:
  explicit GateView(Netlist& cells);

  Literal literalOf(CellId net) const { return literals_[net]; }
  Literals literalsOf(std::span<const CellId> nets) const;
  /// The cell that is this input of the graph. The id is invalid for any other node.
  CellId leafAt(uint32_t node) const { return node < leaves_.size() ? leaves_[node] : CellId(); }
  bool isLeaf(CellId cell) const { return leafAt(literals_[cell].node()) == cell; }
  /// The cell must have no load enable or synchronous reset yet.
  FlipFlop flipFlopOf(CellId cell) const;

  /// The next cells belong to this line and this instance.
  void workFor(SourceLoc loc, InstanceId instance) { place_ = {loc, instance}; }
  /// Makes the cells that the signal lacks.
  CellId netOf(Literal literal);
  /// A net for a pin that can act on either level, and whether it must act on the low one.
  std::pair<CellId, bool> controlOf(Literal literal);
  /// Its pins are left for `connect`, since they may depend on the flip-flop itself.
  Literal addFlipFlop(std::string name);
  void connect(Literal output, const FlipFlop& flipFlop);
  /// Returns the outputs.
  Literals addHard(PrimitiveRef primitive, std::span<const Literal> inputs, std::string name);
  /// Makes a wire of a leaf. The graph goes on taking it for a leaf.
  void replace(CellId leaf, Literal value);
  /// Returns the name, or one like it, that no cell has, and takes it.
  std::string claim(std::string name);

  Netlist& netlist;
  Aig aig;

 private:
  Literal addLeaf(CellId cell);
  void addGate(CellId cell);
  CellId addCell(Cell cell, Literal literal);
  CellId& netAt(Literal literal);
  void makeGates(uint32_t root);

  IdVector<CellId, Literal> literals_;
  std::vector<CellId> leaves_;  // by node
  std::vector<CellId> nets_;    // by literal
  std::pair<SourceLoc, InstanceId> place_;
  llvm::StringSet<> names_;
};

}  // namespace fabc::inference
