// Clock gating: a flip-flop that would load what it holds needs no clock edge.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::clock_gate {

struct ClockGateOptions {
  bool sequential = true;
  bool keepDepth = true;
};

/// Returns the netlist with the clock gates that repay their cost, or as it was if none do.
std::shared_ptr<const Netlist> gateClocks(const Design& design, const ClockGateOptions& options,
                                          const Context& context);

PassInfo clockGatePass();

}  // namespace fabc::clock_gate
