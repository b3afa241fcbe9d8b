// The search for a good bisection: many multilevel cycles, bred with each other.
#pragma once

#include "compiler/support/thread_pool.h"
#include "passes/partition/graph.h"

namespace fabc::partition {

/// Spends about `cycles` multilevel cycles. `window` is what side 0 may weigh; the result misses it
/// only if no cycle could meet it.
Bisection bisect(const Graph& graph, WeightRange window, size_t cycles, uint64_t seed,
                 ThreadPool& pool);

}  // namespace fabc::partition
