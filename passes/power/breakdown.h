// Where the power goes.
#pragma once

#include "compiler/ir/physical/block_labels.h"
#include "compiler/power/power.h"

namespace fabc::power {

/// Lists the power of each instance with all that is inside it, the whole design first. Returns,
/// for each block, the index in the list of its innermost instance.
std::vector<int64_t> listInstances(const Parasitics& parasitics, const PowerEstimate& estimate,
                                   ReportNode& list);

/// Lists the `most` nets that take the most power.
void listNets(const Parasitics& parasitics, const IdVector<BlockId, BlockLabel>& labels,
              const PowerEstimate& estimate, size_t most, ReportNode& list);

/// The dynamic power of each block, with its net and its share of the clock.
std::vector<int64_t> nanowattsByBlock(const PowerEstimate& estimate);

}  // namespace fabc::power
