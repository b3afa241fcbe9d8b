// Writes planes, grids, hypergraphs and partitions as records of saved IR.
#pragma once

#include "backends/ir/record_writer.h"
#include "compiler/ir/design.h"

namespace fabc {

/// Writes a plane or a grid, and its trees.
void writeLayout(const Design& design, RecordWriter& out);
void writeHypergraph(const Hypergraph& graph, RecordWriter& out);
/// Writes the partition's hypergraph too, unless that is the design's.
void writePartition(const Design& design, RecordWriter& out);

}  // namespace fabc
