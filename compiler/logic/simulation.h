// Bit-parallel simulation of a netlist's LUTs, with no delays.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// Simulates 64 patterns. `values` must hold every cell that is no LUT, and gets the LUTs.
void simulate(const Netlist& netlist, IdVector<CellId, uint64_t>& values);

/// A simulator for many runs, which compiles each LUT to the multiplexers of its decision diagram.
class LogicProgram {
 public:
  /// The program starts with no LUTs.
  explicit LogicProgram(const Netlist& netlist);

  /// Adds a LUT, after those that it reads.
  void add(CellId lut, const Cell& cell);
  /// Adds a product, likewise, with those of its outputs that are to be computed.
  void addProduct(const Netlist& netlist, CellId product, std::span<const CellId> outputs);
  /// Returns a zero word for each cell, and after them the program's own scratch words.
  IdVector<CellId, uint64_t> makeValues() const;
  void run(IdVector<CellId, uint64_t>& values) const;
  bool empty() const { return steps_.empty() && products_.empty(); }

 private:
  struct Step {
    CellId select;
    CellId low;
    CellId high;
    CellId result;
  };

  struct ProductStep {
    size_t stepsBefore;
    Product shape;
    CellList a;
    CellList b;
    std::vector<CellId> outputs;  // by bit, up to the highest that is wanted

    void run(IdVector<CellId, uint64_t>& values) const;
  };

  CellId build(const Cell& cell, std::span<const uint64_t> table, int inputs);

  CellId zero_;
  CellId one_;
  std::vector<Step> steps_;
  std::vector<ProductStep> products_;
  size_t firstOfLut_ = 0;
  std::vector<std::pair<uint64_t, CellId>> shared_;
};

}  // namespace fabc
