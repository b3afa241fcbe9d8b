// Guards a netlist one LUT at a time.
#pragma once

#include "passes/guard/workspace.h"

namespace fabc::guard {

/// Visits `luts` from the last, so that a guard spreads back into the logic that it hides. Each is
/// rewritten if simulation finds a saving and SAT proves it. Returns the number of SAT calls.
size_t guardEachLut(Workspace& workspace, std::span<const CellId> luts, uint64_t seed,
                    GuardStatistics& statistics);

}  // namespace fabc::guard
