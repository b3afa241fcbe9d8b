// The claim that one tiling makes, and the two ways in which it is checked.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc {

struct TilingClaim {
  const Primitive& replaced;
  /// Its first cells are the inputs, and no others are. It has the right number of outputs.
  const Netlist& by;
  std::span<const uint32_t> guide;
  std::vector<Literal> pins;  // of a memory, as `EqualPins` gives them
  std::vector<bool> isRead;
  int conflictLimit = 0;
};

/// These give why the claim does not hold, or nothing.
std::string findMemoryFault(const TilingClaim& claim, size_t& satCalls);
std::string findProductFault(const TilingClaim& claim, size_t& satCalls);

/// Gives each LUT its literal, from those of the other cells.
void buildLuts(Aig& aig, const Netlist& netlist, IdVector<CellId, Literal>& literals);

}  // namespace fabc
