// Which cells the fabric holds inside an adder's element or a hard block, and which hard cells
// share a chain or a site.
#pragma once

#include "compiler/ir/device/block_types.h"
#include "compiler/ir/device/site_types.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

using ChainId = Id<struct ChainTag>;

/// The adders of each carry chain, from its first.
IdLists<ChainId, CellId> carryChains(const Netlist& netlist);

/// Whether a pin that reads this net can be left open.
inline bool isZero(const Cell& cell) {
  return cell.isLut() && cell.inputs.empty() && cell.function.is(false);
}

struct Absorption {
  /// The hard cells of one site.
  struct Tenants {
    size_t type = 0;
    int mode = 0;
    std::vector<CellId> cells;
  };

  /// Fails if the fabric has no place for some hard cell.
  Absorption(const Netlist& netlist, const ClusterType& cluster, std::span<const BlockType> blocks);

  /// The nets that an adder's element reads on its LUT pins.
  CellList netsOfAdder(const Netlist& netlist, CellId adder) const;

  /// The readers that a route must still reach.
  IdVector<CellId, int> readers;
  /// Whether a LUT or a flip-flop needs no element of its own.
  IdVector<CellId, bool> isAbsorbed;
  // The members below are empty if the netlist has no hard cell.
  /// For an adder, a bit for each operand whose LUT is half of its element's table.
  IdVector<CellId, uint8_t> ownOperands;
  /// Whether a flip-flop is the register on an input pin of a multiplier.
  IdVector<CellId, bool> isOnInputPin;
  /// For a hard output, the flip-flop that it takes along, if any.
  IdVector<CellId, CellId> flipFlopAfter;
  IdLists<CellId, CellId> outputs;
  IdLists<ChainId, CellId> chains;
  std::vector<Tenants> sites;
};

}  // namespace fabc
