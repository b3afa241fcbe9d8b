#include "compiler/power/clock_rules.h"

#include "compiler/power/net_sources.h"

namespace fabc {

ClockRules::ClockRules(const Netlist& netlist) {
  uint64_t domains = 0;
  for (const ConeSources& sources : coneSourcesOf(netlist)) {
    cells_.add({sources});
    domains |= sources.domains;
  }
  if (domains == 1) {
    for (Rule& rule : cells_) rule.sources.domains = 0;
  }
  markClocks(netlist);
  markControlLogic(netlist);
}

bool ClockRules::mayRead(CellId lut, CellId input) const {
  return !cells_[input].special && cells_[lut].sources.covers(cells_[input].sources);
}

void ClockRules::addLut(const CellList& inputs) {
  Rule rule;
  for (const CellId input : inputs) {
    rule.sources.include(cells_[input].sources);
    rule.special |= cells_[input].special;
  }
  cells_.add(rule);
}

/// Marks the clocks, and the logic that reads them.
void ClockRules::markClocks(const Netlist& netlist) {
  for (const ClockSource& clock : findSources(netlist).clocks) cells_[clock.net].special = true;
  for (const Cell& cell : netlist.cells) {
    if (cell.isFlipFlop()) cells_[cell.clock()].special = true;
    for (const CellId clock : hardClocksOf(netlist, cell)) cells_[clock].special = true;
  }
  for (const CellId id : netlist.cells.ids()) {
    for (const CellId input : netlist.cells[id].combinationalInputs())
      cells_[id].special |= cells_[input].special;
  }
}

void ClockRules::markControlLogic(const Netlist& netlist) {
  const IdVector<CellId, bool> controls = controlLogicOf(netlist);
  for (const CellId id : netlist.cells.ids()) {
    if (!controls[id]) continue;
    cells_[id].special = true;
    hasControlLogic_ |= netlist.cells[id].combinationalInputs().size() > 1;
  }
}

}  // namespace fabc
