#include "backends/ir/netlist_records.h"

#include "compiler/ir/netlist/stimulus.h"
#include "compiler/ir/saved_words.h"

namespace fabc {
namespace {

template <size_t N, class Enum>
RecordWriter::Word word(const saved::Words<N>& words, Enum value) {
  return {words[static_cast<size_t>(value)]};
}

void writeConstraints(const Constraints& constraints, RecordWriter& out) {
  for (const Region& region : constraints.regions)
    out.line("region", word(saved::kRegions, region.keepIn), region.shape.corners,
             region.shape.loc);
  for (const ConstraintSetId id : constraints.sets.ids()) {
    const ConstraintSet& constraintSet = constraints.sets[id];
    out.line("marks", id, constraintSet.regions, constraintSet.falseFrom, constraintSet.falseTo,
             constraintSet.outsideDelay, constraintSet.period, constraintSet.periodLoc);
    if (constraintSet.pin)
      out.line("pin", constraintSet.pin->tile, constraintSet.pin->pad.value_or(-1),
               constraintSet.pin->loc);
  }
  if (!constraints.stimulus) return;
  const Stimulus& stimulus = *constraints.stimulus;
  out.line("stimulus", stimulus.file);
  for (int kind = 0;
       const auto* nets : {&stimulus.given, &stimulus.measured, &stimulus.measuredLuts}) {
    for (const auto& [name, activity] : *nets)
      out.line("activity", word(saved::kActivities, kind), name, activity.probability,
               activity.toggles);
    ++kind;
  }
}

void writeCell(CellId id, const Cell& cell, RecordWriter& out) {
  const auto line = [&](const auto&... values) {
    out.line("cell", id, word(saved::kCellKinds, cell.kind), cell.name, cell.constraintSet,
             values..., cell.inputs, cell.loc);
  };
  if (cell.isLut()) {
    line(cell.function);
  } else if (cell.isFlipFlop()) {
    line(word(saved::kEdges, cell.edge), word(saved::kInitialValues, cell.initial),
         word(saved::kTriggers, cell.clear), word(saved::kTriggers, cell.preset));
  } else if (cell.isClockGate()) {
    line(word(saved::kEdges, cell.edge));
  } else {
    line();
  }
}

void writeNetlist(const Netlist& netlist, RecordWriter& out) {
  out.line("\nnetlist", netlist.name, netlist.mappedWidth, netlist.widestLoc);
  writeConstraints(netlist.constraints, out);
  for (const CellId id : netlist.cells.ids()) writeCell(id, netlist.cells[id], out);
  for (const OutputPort& port : netlist.outputs)
    out.line("output", port.name, port.constraintSet, port.driver, port.loc);
  for (const auto& [net, cell] : netlist.cellNames) out.line("cell_name", net, cell);
  if (!netlist.derivation) return;
  const auto& [from, cuts, invariant] = *netlist.derivation;
  out.line("derived", cuts.size());
  for (const auto node : cuts.ids()) {
    if (!cuts[node].empty()) out.line("cut", node, cuts[node]);
  }
  if (invariant) {
    out.line("invariant", word(saved::kInvariants, invariant->kind), invariant->flag,
             invariant->value, invariant->flipFlops);
  }
}

}  // namespace

void writeNetlists(const Netlist& source, const Netlist& current, RecordWriter& out) {
  std::vector<const Netlist*> chain;
  for (const Netlist* link = &current; link != nullptr && link != &source;
       link = link->derivation ? link->derivation->from.get() : nullptr)
    chain.push_back(link);
  chain.push_back(&source);
  for (auto link = chain.rbegin(); link != chain.rend(); ++link) writeNetlist(**link, out);
}

}  // namespace fabc
