#include "compiler/frontend/language/netlist/declared_clocks.h"

#include <set>

#include "compiler/logic/cone_sources.h"
#include "compiler/timing/clock_inputs.h"

namespace fabc {

void markDeclaredClocks(std::span<const ast::Statement> statements, Netlist& netlist) {
  std::set<std::string> names;
  for (const ast::Statement& statement : statements) {
    if (statement.kind == ast::Statement::Kind::Clock) names.insert(statement.name.text);
  }
  if (names.empty()) return;
  IdVector<CellId, bool> isHidden = controlLogicOf(netlist);
  for (const Cell& cell : netlist.cells) {
    for (const CellId clock :
         cell.isFlipFlop() ? CellList{cell.clock()} : hardClocksOf(netlist, cell))
      isHidden[rootOf(netlist, clock).net] = false;
  }
  for (const CellId id : netlist.cells.ids()) {
    Cell& cell = netlist.cells[id];
    if (isHidden[id] && cell.isSource() && names.contains(cell.name.substr(0, cell.name.find('['))))
      cell.constraintSet = netlist.constraints.sets.add({.marks = {.isClock = true}});
  }
}

}  // namespace fabc
