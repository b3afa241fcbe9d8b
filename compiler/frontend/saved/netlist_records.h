// Reads the netlists of saved IR.
#pragma once

#include "compiler/frontend/saved/record_reader.h"
#include "compiler/ir/design.h"

namespace fabc {

/// Reads the source and the netlists made from it, for the design's fabric.
void readNetlists(RecordReader& in, Design& design);

}  // namespace fabc
