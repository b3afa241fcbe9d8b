// Where the power goes.
#pragma once

#include "compiler/power/power.h"

namespace fabc::power {

/// Each instance with all that is inside it. The whole design comes first. Returns the place in
/// the list of each block's innermost.
std::vector<int64_t> listInstances(const Parasitics& parasitics, const PowerEstimate& estimate,
                                   ReportNode& list);

/// The `most` nets that take the most.
void listNets(const Parasitics& parasitics, const PowerEstimate& estimate, size_t most,
              ReportNode& list);

/// The dynamic power of each block, with its net and its share of the clock.
std::vector<int64_t> nanowattsByBlock(const PowerEstimate& estimate);

}  // namespace fabc::power
