// What comes of checking one of the optimiser's hints.
#pragma once

#include <string>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The SAT conflicts allowed for one claim of a hint. The optimiser allows itself far fewer.
constexpr int kConflictsPerClaim = 5000;

struct CheckedHint {
  /// Why the hint does not hold, or nothing.
  std::string fault;
  /// If it holds, the netlist that it makes of the golden one. The two have equal outputs.
  Netlist netlist;
  size_t satCalls = 0;
};

}  // namespace fabc
