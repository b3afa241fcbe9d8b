// Ends a round, by selecting the next graph from the gates that it made.
#pragma once

#include "passes/optimize/round.h"

namespace fabc::optimize {

/// Takes every replacement.
Logic selectReplacements(const Round& round, GateLog& log);

/// Maps the graph with all of its choices, and takes the gates under each LUT of that cover.
Logic selectByMapping(const Round& round, GateLog& log);

}  // namespace fabc::optimize
