// Proves by induction that flip-flops always equal a constant or another flip-flop.
#pragma once

#include "compiler/proof/checked_hint.h"

namespace fabc {

/// The merges must hold at the start, where a free initial value is 0. While they all hold, each
/// pair must have the same clock, edge, resets and next state, so that no event can part it. Next
/// states take in adders and load controls, and the outputs of other hard cells may be anything.
CheckedHint checkMerges(const Netlist& golden, const MergedFlipFlops& merged);

}  // namespace fabc
