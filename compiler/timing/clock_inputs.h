// Which inputs the estimate of power takes for clocks. The timer has its own `ClockNetwork`.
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
/// nothing but a constraint or the name tells a clock from an enable.
std::map<CellId, float> findClocks(const Netlist& netlist);

}  // namespace fabc
