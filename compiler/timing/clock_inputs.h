// Which inputs are clocks, and what the logic on the way to the flip-flops makes of them.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The net that another is derived from through wires and inverters alone.
struct Root {
  CellId net;
  bool inverted = false;
};

Root rootOf(const Netlist& netlist, CellId net);

/// The clock inputs with their periods, or 0. Of those that only reach a clock pin through logic,
/// nothing but the name tells a clock from an enable.
std::map<CellId, float> findClocks(const Netlist& netlist);

/// The nets that rise when the clock that they are made from falls: `~clk`, or `~(clk & enable)`.
IdVector<CellId, bool> findInvertedClocks(const Netlist& netlist,
                                          const std::map<CellId, float>& clocks);

}  // namespace fabc
