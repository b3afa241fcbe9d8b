#include "compiler/ir/netlist/clock_gates.h"

#include <algorithm>

namespace fabc {

Netlist withoutClockGates(Netlist netlist) {
  const IdRange<CellId> original = netlist.cells.ids();
  for (const CellId id : original) {
    const CellId gate = netlist.clockGateOf(netlist.cells[id]);
    if (!gate.valid()) continue;
    const Cell flipFlop = netlist.cells[id];
    const TruthTable enable = TruthTable::variable(3, 0);
    TruthTable choice =
        (enable & TruthTable::variable(3, 1)) | (~enable & TruthTable::variable(3, 2));
    CellList inputs{netlist.cells[gate].enable(), flipFlop.data(), id};
    dropRedundantInputs(inputs, choice);
    const CellId next = netlist.addLut(std::move(inputs), std::move(choice), {}, flipFlop.loc);
    netlist.cells[id].setData(next);
    netlist.cells[id].setClock(netlist.cells[gate].clock());
  }
  for (const CellId id : original) {
    if (netlist.cells[id].isClockGate()) netlist.cells[id] = {};
  }
  return netlist;
}

size_t countGatedFlipFlops(const Netlist& netlist) {
  return std::count_if(netlist.cells.begin(), netlist.cells.end(),
                       [&](const Cell& cell) { return netlist.clockGateOf(cell).valid(); });
}

}  // namespace fabc
