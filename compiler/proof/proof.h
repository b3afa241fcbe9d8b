// The one entry point of the proof. docs/internals/proof.md says what it trusts.
#pragma once

#include "compiler/proof/equivalence.h"

namespace fabc {

/// Proves `netlist` equal to `source`, one link of its derivation at a time. Either may have clock
/// gates, and a link that has an invariant is proved by induction.
EquivalenceResult proveDerivation(const Netlist& source, const Netlist& netlist,
                                  const EquivalenceOptions& options = {});

}  // namespace fabc
