#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// 64 patterns at once. `values` comes with the inputs and flip-flops, and gets the LUTs.
void simulate(const Netlist& netlist, IdVector<CellId, uint64_t>& values);

/// The same for many runs: each LUT is compiled to the multiplexers of its decision diagram.
class LogicProgram {
 public:
  /// Starts empty.
  explicit LogicProgram(const Netlist& netlist);

  /// Adds a LUT, after those that it reads.
  void add(CellId lut, const Cell& cell);
  /// All zero: a word for each cell, and after them the program's own.
  IdVector<CellId, uint64_t> makeValues() const;
  void run(IdVector<CellId, uint64_t>& values) const;
  bool empty() const { return steps_.empty(); }

 private:
  struct Step {
    CellId select;
    CellId low;
    CellId high;
    CellId result;
  };

  CellId build(const Cell& cell, std::span<const uint64_t> table, int inputs);

  CellId zero_;
  CellId one_;
  std::vector<Step> steps_;
  size_t firstOfLut_ = 0;
  std::vector<std::pair<uint64_t, CellId>> shared_;
};

}  // namespace fabc
