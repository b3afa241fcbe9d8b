// Builds the small netlist that stands in for one memory or product.
#pragma once

#include "compiler/logic/arithmetic/gates.h"

namespace fabc::map {

/// Logic is made in an and-inverter graph, whose gates become cells when a cell reads them.
class Glue {
 public:
  explicit Glue(int inputs);
  Glue(const Glue&) = delete;
  Glue& operator=(const Glue&) = delete;

  static Literal input(int index) { return {static_cast<uint32_t>(index) + 1, false}; }
  arithmetic::Gates& gates() { return gates_; }

  CellId net(Literal signal);
  /// A signal for the net that no gate looks behind.
  Literal signalOf(CellId net);

  Literal addLut(const TruthTable& function, const LiteralList& inputs);
  /// Adds a flip-flop that starts as 0.
  Literal addRegister(Literal data, Literal enable, Literal clock, Edge edge);
  /// Returns the outputs. `stem` starts the cell's name.
  std::vector<Literal> addHard(PrimitiveRef primitive, std::span<const Literal> inputs,
                               std::string_view stem);

  Netlist finish(std::span<const Literal> outputs);

 private:
  std::string nextName(std::string_view stem);

  Netlist netlist_;
  Aig aig_;
  arithmetic::Gates gates_{aig_};
  llvm::DenseMap<uint32_t, CellId> nets_;  // by literal
  std::map<std::string_view, size_t> counts_;
};

}  // namespace fabc::map
