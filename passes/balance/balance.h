// Delay balancing: a LUT whose inputs arrive together does not glitch.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::balance {

struct BalanceOptions {
  bool delayElements = true;
  bool pins = true;
  bool reroute = true;
};

struct BalanceStatistics {
  size_t delayed = 0;
  size_t repinned = 0;
  size_t rerouted = 0;
};

/// The design's routing, with early connections slowed wherever a simulation shows that to save
/// more than it costs. No clock's longest path grows.
Routing balanceDelays(const Design& design, const BalanceOptions& options, const Context& context,
                      BalanceStatistics& statistics);

PassInfo balancePass();

}  // namespace fabc::balance
