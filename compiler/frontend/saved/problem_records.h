// Reads the planes, grids, hypergraphs and partitions of saved IR.
#pragma once

#include "compiler/frontend/saved/record_reader.h"
#include "compiler/ir/design.h"

namespace fabc {

// Each function starts inside the record that it is named after.
void readLayout(RecordReader& in, Design& design);
std::shared_ptr<const Hypergraph> readHypergraph(RecordReader& in);
void readPartition(RecordReader& in, Design& design);

}  // namespace fabc
