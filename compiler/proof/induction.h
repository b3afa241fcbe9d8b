// Proves two netlists equal by induction, when their states may differ.
#pragma once

#include "compiler/proof/equivalence.h"

namespace fabc {

/// Proves the outputs equal in every cycle, where `invariant` says how the two states may differ:
/// it holds at the start, each clock edge keeps it, and it makes the outputs agree. The invariant
/// is checked, and not trusted. Both netlists must be as `withPlainLogic` leaves them.
EquivalenceResult proveByInduction(const Netlist& golden, const Netlist& revised,
                                   const Invariant& invariant,
                                   const EquivalenceOptions& options = {});

}  // namespace fabc
