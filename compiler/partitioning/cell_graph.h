// A netlist as the partitioners see it.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "compiler/ir/problems/partition.h"

namespace fabc {

enum class NetWeights : uint8_t {
  Unit,
  Criticality,  // from 1, to 10 on a path through the most gates
  Activity,     // toggles in 100 cycles, and at least 1
};

/// Has a vertex for each logic gate, LUT, flip-flop, memory, product and block, in the source's
/// order.
class CellGraph {
 public:
  explicit CellGraph(const Netlist& netlist);

  /// What `asGates` makes of the netlist. `cells` refers to it.
  const Netlist& gates() const { return gates_; }
  const IdVector<Hypergraph::VertexId, CellId>& cells() const { return cells_; }

  /// Vertices weigh 1. An input can be wired to each part from outside, so its net is left out
  /// unless `withInputs`. The seed is for simulating activity.
  Hypergraph hypergraph(NetWeights weights = NetWeights::Unit, bool withInputs = false,
                        uint64_t seed = 0) const;
  /// How many of the netlist's inputs are read in more than one part.
  int64_t countSharedInputs(const VertexParts& partOf) const;

 private:
  Netlist gates_;
  IdVector<Hypergraph::VertexId, CellId> cells_;
  /// For each signal, the vertex that drives it, if any, and then the others that read it.
  IdLists<CellId, Hypergraph::VertexId> pins_;
};

}  // namespace fabc
