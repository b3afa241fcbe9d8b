// Proves that blocks and their glue are the memories and products that they replace.
#pragma once

#include "compiler/proof/checked_hint.h"

namespace fabc {

/// Checks each tiling on its own, for the outputs that matter, and puts it in its cell's place. A
/// named cell of a tiling gets the replaced cell's name before its own.
///
/// The guide of a memory has, for each RAM in order, the memory's word that its first word holds.
/// Then comes a number for each bit of its words: 0 if that is spare, or `b + 1` for bit `b`.
///
/// The guide of a product has the number of low bits that are made. If those come from a fast
/// adder, the two cells that it adds follow for each bit.
CheckedHint checkTilings(const Netlist& golden, const Tilings& hint, int conflictLimit);

}  // namespace fabc
