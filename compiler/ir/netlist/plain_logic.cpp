#include "compiler/ir/netlist/plain_logic.h"

#include "compiler/ir/netlist/clock_gates.h"

namespace fabc {

Netlist withoutLoadControls(Netlist netlist) {
  const auto pin = [](int index) { return TruthTable::variable(4, index); };
  const auto acts = [&](Trigger trigger, int index) {
    return trigger == Trigger::High ? pin(index) : ~pin(index);
  };
  for (const CellId id : netlist.cells.ids()) {
    Cell& cell = netlist.cells[id];
    if (cell.load == Trigger::None && cell.syncReset == Trigger::None) continue;
    CellList inputs{cell.data(), id, id, id};
    TruthTable next = pin(0);
    if (cell.load != Trigger::None) {
      inputs[2] = cell.loadEnable();
      next = (acts(cell.load, 2) & next) | (~acts(cell.load, 2) & pin(1));
    }
    if (cell.syncReset != Trigger::None) {
      inputs[3] = cell.resetInput();
      next = cell.resetsHigh ? next | acts(cell.syncReset, 3) : next & ~acts(cell.syncReset, 3);
    }
    cell.inputs.resize(cell.controlsEnd());
    cell.load = cell.syncReset = Trigger::None;
    cell.resetsHigh = false;
    dropRedundantInputs(inputs, next);
    const CellId data = netlist.addLut(std::move(inputs), std::move(next), {}, cell.loc);
    netlist.cells[id].setData(data);
  }
  return netlist;
}

Netlist withoutAdders(Netlist netlist) {
  const TruthTable a = TruthTable::variable(3, Adder::kA);
  const TruthTable b = TruthTable::variable(3, Adder::kB);
  const TruthTable carry = TruthTable::variable(3, Adder::kCarryIn);
  const TruthTable majority = (a & b) | (carry & (a | b));
  const TruthTable sum = (a & b & carry) | (~majority & (a | b | carry));
  for (Cell& cell : netlist.cells) {
    if (!cell.isHardOutput() || !cell.isOfAdder()) continue;
    cell.kind = CellKind::Lut;
    cell.function = cell.bit == Adder::kSum ? sum : majority;
    cell.inputs = CellList(netlist.cells[cell.inputs[0]].inputs);
    cell.bit = 0;
    cell.primitive = nullptr;
    dropRedundantInputs(cell.inputs, cell.function);
  }
  for (Cell& cell : netlist.cells) {
    if (cell.isOfAdder()) cell = {};
  }
  return netlist;
}

Netlist withPlainLogic(Netlist netlist) {
  return withoutClockGates(withoutAdders(withoutLoadControls(std::move(netlist))));
}

}  // namespace fabc
