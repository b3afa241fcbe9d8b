#include "compiler/power/clock_rules.h"

#include "compiler/power/net_sources.h"
#include "compiler/support/graph/graph.h"

namespace fabc {

ClockRules::ClockRules(const Netlist& netlist) : cells_(netlist.cells.size()) {
  markDomains(netlist);
  markClocks(netlist);
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (cell.isLut())
      inherit(cells_[id], cell.inputs);
    else
      cells_[id].falseStarts = netlist.constraints[cell.constraintSet].falseFrom;
  }
  markControlLogic(netlist);
}

bool ClockRules::mayRead(CellId lut, CellId input) const {
  const Rule& had = cells_[lut];
  const Rule& gained = cells_[input];
  return !gained.special && (gained.domains & (~had.domains | kOtherDomains)) == 0 &&
         (gained.falseStarts & ~had.falseStarts) == 0;
}

void ClockRules::addLut(const CellList& inputs) { inherit(cells_[cells_.add({})], inputs); }

void ClockRules::inherit(Rule& rule, const CellList& inputs) const {
  for (const CellId input : inputs) {
    rule.domains |= cells_[input].domains;
    rule.falseStarts |= cells_[input].falseStarts;
    rule.special |= cells_[input].special;
  }
}

void ClockRules::markDomains(const Netlist& netlist) {
  std::map<std::pair<CellId, Edge>, uint64_t> bits;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isFlipFlop()) continue;
    const uint64_t next = bits.size() < 63 ? uint64_t{1} << bits.size() : kOtherDomains;
    cells_[id].domains = bits.try_emplace({cell.clock(), cell.edge}, next).first->second;
  }
  if (bits.size() == 1) cells_.assign(cells_.size(), {});
}

void ClockRules::markClocks(const Netlist& netlist) {
  for (const ClockSource& clock : findSources(netlist).clocks) cells_[clock.net].special = true;
  for (const Cell& cell : netlist.cells) {
    if (cell.isFlipFlop()) cells_[cell.clock()].special = true;
  }
}

void ClockRules::markControlLogic(const Netlist& netlist) {
  IdVector<CellId, bool> controls(netlist.cells.size(), false);
  for (const Cell& cell : netlist.cells) {
    for (size_t i = 1; cell.isFlipFlop() && i < cell.inputs.size(); ++i)
      controls[cell.inputs[i]] = true;
  }
  graph::spreadMarks(controls, netlist.cells, &Cell::combinationalInputs);
  for (const CellId id : netlist.cells.ids()) {
    if (!controls[id]) continue;
    cells_[id].special = true;
    hasControlLogic_ |= netlist.cells[id].combinationalInputs().size() > 1;
  }
}

}  // namespace fabc
