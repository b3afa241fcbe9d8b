// The `verify` pass, which proves the bitstream equivalent to the source netlist.
#pragma once

#include "compiler/bitstream/encode.h"
#include "compiler/pipeline/pass.h"
#include "compiler/proof/equivalence.h"

namespace fabc::verify {

/// Decodes a bitstream and compares it with `source`. Settings that are no circuit are `Different`.
EquivalenceResult verifyBitstream(const Netlist& source, const Device& device,
                                  const EncodedDesign& encoded,
                                  const EquivalenceOptions& options = {},
                                  std::shared_ptr<const Derivation> derivation = {});

PassInfo verifyPass();

}  // namespace fabc::verify
