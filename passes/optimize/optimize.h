// The `optimize` pass, which turns a netlist's logic into 2-input gates that map to fewer and
// shallower LUTs.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::optimize {

/// The result is not raw, and its derivations lead back to `netlist`. `isSource` says that
/// `netlist` is the one that was read. It must have no clock gates.
std::shared_ptr<const Netlist> optimized(const std::shared_ptr<const Netlist>& netlist,
                                         bool isSource, int lutSize, const Context& context);

PassInfo optimizePass();

}  // namespace fabc::optimize
