// Partitions into many parts by recursive bisection.
#pragma once

#include "passes/partition/partition.h"

namespace fabc::partition {

/// Halves the vertices until each part has its own, with `cycles` multilevel cycles for each
/// bisection. With awkward weights, the result may miss the bounds.
VertexParts bisectRecursively(const PartitionProblem& problem, size_t cycles,
                              const Context& context);

}  // namespace fabc::partition
