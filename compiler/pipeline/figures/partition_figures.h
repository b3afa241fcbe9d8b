// The report's figures for a hypergraph and its partition.
#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/ir/report.h"

namespace fabc {

void describeHypergraph(const Hypergraph& hypergraph, ReportNode& figures);
/// With no partition, sets only the numbers, to show what a design may `require`.
void describePartition(const Partition* partition, ReportNode& figures);

}  // namespace fabc
