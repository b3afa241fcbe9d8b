// Where the nodes of a netlist's graph came from, so that a LUT can be given a name and a line.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc::map {

class Origins {
 public:
  /// `literals` are those that `buildNetlist` gave for the netlist.
  Origins(const Netlist& netlist, const Aig& aig, const IdVector<CellId, Literal>& literals);

  /// The first cell that computes the literal and has a name, or else any that computes it, or
  /// null.
  const Cell* namesake(Literal literal) const;
  bool isNamed(Literal literal) const;
  /// The cell for whose function a gate or a barrier was made.
  const Cell& maker(uint32_t node) const { return netlist_.cells[makers_[node]]; }
  /// Named nets that turn out to be one bring all of their regions to its LUT.
  uint64_t regions(Literal literal) const { return regions_.lookup(literal.code()); }
  /// A cell on the line that has most of the gates within the cut. A tie goes to the line nearest
  /// to the root. It is null if no gate has a line.
  const Cell* mainGate(uint32_t root, std::span<const uint32_t> leaves) const;

 private:
  const Netlist& netlist_;
  const Aig& aig_;
  std::vector<CellId> makers_;                  // by node
  std::vector<CellId> namesakes_;               // by literal
  llvm::DenseMap<uint32_t, uint64_t> regions_;  // by literal
};

}  // namespace fabc::map
