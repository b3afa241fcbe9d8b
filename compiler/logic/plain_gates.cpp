#include "compiler/logic/plain_gates.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/ir/netlist/plain_logic.h"

namespace fabc {
namespace {

/// A gate with no name takes that of the first wire that it drives.
Netlist withoutWires(Netlist netlist) {
  IdVector<CellId, CellId> drivers;
  for (const CellId id : netlist.cells.ids()) drivers.add(id);
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isWire()) continue;
    Cell& driver = netlist.cells[drivers[id] = drivers[cell.inputs[0]]];
    if (driver.isLut() && driver.name.empty()) driver.name = cell.name;
  }
  for (Cell& cell : netlist.cells) {
    for (CellId& input : cell.inputs) input = drivers[input];
    if (cell.isLut()) dropRedundantInputs(cell.inputs, cell.function);
  }
  for (OutputPort& port : netlist.outputs) port.driver = drivers[port.driver];
  return withoutDeadCells(std::move(netlist));
}

/// The value of `net` in a row of the table over `leaves`.
bool valueOf(const Netlist& netlist, CellId net, const CellList& leaves, size_t row) {
  if (const auto* leaf = llvm::find(leaves, net); leaf != leaves.end())
    return ((row >> (leaf - leaves.begin())) & 1) != 0;
  const Cell& lut = netlist.cells[net];
  size_t ownRow = 0;
  for (size_t i = 0; i < lut.inputs.size(); ++i)
    ownRow |= size_t{valueOf(netlist, lut.inputs[i], leaves, row)} << i;
  return lut.function.get(ownRow);
}

/// Takes in the nameless LUTs that only this one reads, if it is then still a gate of two inputs.
void absorbPieces(Netlist& netlist, CellId gate, const IdVector<CellId, int>& readers) {
  CellList leaves;
  for (const CellId input : netlist.cells[gate].inputs) {
    const Cell& driver = netlist.cells[input];
    const bool isPiece = driver.isLut() && driver.name.empty() && readers[input] == 1;
    for (const CellId leaf : isPiece ? driver.inputs : CellList{input}) {
      if (!llvm::is_contained(leaves, leaf)) leaves.push_back(leaf);
    }
  }
  if (leaves.size() > 2) return;
  TruthTable function(static_cast<int>(leaves.size()));
  for (size_t row = 0; row < function.rows(); ++row) {
    if (valueOf(netlist, gate, leaves, row)) function.set(row);
  }
  netlist.cells[gate].inputs = std::move(leaves);
  netlist.cells[gate].function = std::move(function);
}

}  // namespace

Netlist asGates(const Netlist& netlist) {
  if (llvm::any_of(netlist.cells, [](const Cell& cell) {
        return cell.isClockGate() || cell.isOfAdder() || cell.load != Trigger::None ||
               cell.syncReset != Trigger::None;
      }))
    return asGates(withoutDeadCells(withPlainLogic(netlist)));
  if (netlist.mappedWidth > 0) return netlist;
  Netlist gates = withoutWires(netlist);
  const IdVector<CellId, int> readers = countReaders(gates);
  for (const CellId id : gates.cells.ids()) {
    if (gates.cells[id].isLut()) absorbPieces(gates, id, readers);
  }
  return withoutDeadCells(std::move(gates));
}

}  // namespace fabc
