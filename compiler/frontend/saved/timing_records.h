// Reads declared clocks, and the rules on paths.
#pragma once

#include "compiler/frontend/saved/record_reader.h"
#include "compiler/ir/netlist/timing_rules.h"

namespace fabc {

/// Reads on from the keyword `timing`.
std::shared_ptr<const TimingRules> readTimingRules(RecordReader& in);

}  // namespace fabc
