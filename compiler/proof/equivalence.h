// Proving two netlists equal, with ports and flip-flops matched by name.
#pragma once

#include <string>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

enum class Verdict : uint8_t { Equivalent, Different, Undecided };

struct EquivalenceOptions {
  /// The SAT conflicts allowed for each output, next state or clock, before it is `Undecided`.
  int conflictLimit = 2'000'000;
};

struct EquivalenceResult {
  Verdict verdict = Verdict::Undecided;
  std::string reason;  // unless equivalent
  size_t points = 0;   // outputs, next states and clocks compared
  size_t satCalls = 0;
};

/// Equivalent means: the same ports; each flip-flop of `revised` is one of `golden`, with its edge
/// and, where that is fixed, its initial value; and for every value of the inputs and of golden's
/// flip-flops, the outputs, next states, clocks and resets agree. By induction the outputs then
/// always do.
EquivalenceResult proveEquivalent(const Netlist& golden, const Netlist& revised,
                                  const EquivalenceOptions& options = {});

}  // namespace fabc
