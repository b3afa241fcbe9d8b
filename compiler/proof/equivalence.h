// Proving two netlists equal, with ports, flip-flops and hard cells matched by name.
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
  size_t points = 0;   // outputs, next states, clocks and hard cells' inputs compared
  size_t satCalls = 0;
  /// The hard cells that were paired. What a block of the user's does inside is taken on trust.
  size_t memories = 0;
  size_t products = 0;
  size_t trustedBlocks = 0;
};

/// Equivalent means: the same ports; each flip-flop of `revised` is one of `golden`, with its edge
/// and, where that is fixed, its initial value; so is each memory, product and block, with its
/// shape and contents; and for every value of the inputs and of the outputs of those cells, the
/// ports, next states, clocks, resets and hard cells' inputs agree. By induction the ports then
/// always do.
EquivalenceResult proveEquivalent(const Netlist& golden, const Netlist& revised,
                                  const EquivalenceOptions& options = {});

}  // namespace fabc
