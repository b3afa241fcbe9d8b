// Options that put vertices in parts.
#pragma once

#include <llvm/ADT/StringMap.h>

#include "compiler/ir/netlist/netlist.h"
#include "compiler/ir/problems/partition.h"
#include "compiler/support/value.h"

namespace fabc {

/// Finds a hypergraph's vertex by its number from 1, and a netlist's cell by any name of its net.
class VertexFinder {
 public:
  /// `netlist` is null if the design is a hypergraph.
  VertexFinder(const Hypergraph& graph, const Netlist* netlist);

  /// Puts the vertex in `part`. Fails if there is no such vertex, or if it has a part already.
  void assign(const Value& vertex, int32_t part, VertexParts& partOf) const;

 private:
  Hypergraph::VertexId find(const Value& vertex) const;

  const Hypergraph& graph_;
  llvm::StringMap<Hypergraph::VertexId> byName_;
};

/// Reads the file that `path` names: a line for each vertex, with its part from `first` to `last`.
VertexParts readPartsFile(const Value& path, Sources& sources, size_t vertices, int32_t first,
                          int32_t last);

}  // namespace fabc
