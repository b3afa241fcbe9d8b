// Saves LUTs after mapping, by computing their readers from other nets.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "passes/map/delay_model.h"

namespace fabc::map {

/// Every net keeps its values, and no path gets longer than the longest was. Boundaries that are
/// wires take no time. The result may have buffers. If anything changed, its derivation leads to
/// `mapped`.
Netlist resubstitute(Netlist mapped, int lutSize, const DelayModel& delays = {});

}  // namespace fabc::map
