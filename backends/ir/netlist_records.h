// Writes netlists as records of saved IR.
#pragma once

#include "backends/ir/record_writer.h"

namespace fabc {

/// Writes the source, the netlists that `current` was derived through, and last `current`.
void writeNetlists(const Netlist& source, const Netlist& current, RecordWriter& out);

}  // namespace fabc
