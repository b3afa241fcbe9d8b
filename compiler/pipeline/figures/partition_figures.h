#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/ir/report.h"

namespace fabc {

void describeHypergraph(const Hypergraph& hypergraph, Figure& figures);
/// With no partition, sets only the numbers, to show what a design may `require`.
void describePartition(const Partition* partition, Figure& figures);

}  // namespace fabc
