#include "passes/map/tiling/launch_constraints.h"

namespace fabc::map {

IdVector<CellId, ConstraintSetId> constraintsOfTiles(
    const Netlist& by, ConstraintSetId own,
    std::span<const std::optional<ConstraintSetId>> ofOutputs, Constraints& constraints) {
  IdVector<CellId, std::optional<ConstraintSet>> reached(by.cells.size());
  const auto reach = [&](CellId net, const ConstraintSet& output) {
    std::optional<ConstraintSet>& known = reached[net];
    if (!known) known = output;
    known->falseFrom &= output.falseFrom;
    if (known->marks.start != output.marks.start) known->marks.start = 0;
  };
  for (size_t i = 0; const std::optional<ConstraintSetId>& output : ofOutputs) {
    if (const CellId driver = by.outputs[i++].driver; output) reach(driver, constraints[*output]);
  }
  IdVector<CellId, ConstraintSetId> sets(by.cells.size(), own);
  std::map<std::tuple<uint64_t, float, uint32_t>, ConstraintSetId> made{
      {{constraints[own].falseFrom, constraints[own].period, constraints[own].marks.start}, own}};
  for (size_t i = by.cells.size(); i-- > 0;) {
    const Cell& cell = by.cells[CellId(i)];
    const std::optional<ConstraintSet>& output = reached[CellId(i)];
    if (!output || cell.isSource()) continue;
    if (cell.isLut()) {
      for (const CellId input : cell.inputs) reach(input, *output);
      continue;
    }
    const auto [entry, isNew] =
        made.try_emplace({output->falseFrom, output->period, output->marks.start});
    if (isNew) {
      ConstraintSet both = constraints[own];
      both.falseFrom = output->falseFrom;
      both.marks.start = output->marks.start;
      both.period = output->period;
      both.periodLoc = output->periodLoc;
      entry->second = constraints.sets.add(both);
    }
    sets[CellId(i)] = entry->second;
  }
  return sets;
}

}  // namespace fabc::map
