// Writes declared clocks, and the rules on paths.
#pragma once

#include "backends/ir/record_writer.h"
#include "compiler/ir/netlist/timing_rules.h"

namespace fabc {

void writeTimingRules(const TimingRules& rules, RecordWriter& out);

}  // namespace fabc
