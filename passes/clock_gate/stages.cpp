#include "passes/clock_gate/stages.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

#include "compiler/ir/netlist/clock_gates.h"

namespace fabc::clock_gate {
namespace {

/// Each takes a sweep of the netlist, so only those with the most readers are tried.
constexpr size_t kMostFlags = 48;

bool isUngatedInStep(const Netlist& netlist, const Cell& cell, CellId clock, Edge edge) {
  return cell.isFlipFlop() && !cell.isAsynchronous() && !netlist.clockGateOf(cell).valid() &&
         cell.keep == Keep::No && cell.clock() == clock && cell.edge == edge;
}

/// Flip-flops that read only those of one gate have nothing new to load a cycle after it was shut.
void findStable(const GatingModel& model, std::vector<StageGating>& found) {
  const Netlist& netlist = model.netlist();
  IdVector<CellId, CellId> gateBehind(netlist.cells.size());
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].isAsynchronous())
      gateBehind[id] = netlist.clockGateOf(netlist.cells[id]);
  }
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (cell.isLut() && !cell.inputs.empty() && llvm::all_of(cell.inputs, [&](CellId input) {
          return gateBehind[input] == gateBehind[cell.inputs[0]];
        }))
      gateBehind[id] = gateBehind[cell.inputs[0]];
  }
  std::map<CellId, std::vector<CellId>> byGate;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    const CellId gate = cell.isFlipFlop() ? gateBehind[cell.data()] : CellId();
    if (gate.valid() &&
        isUngatedInStep(netlist, cell, netlist.cells[gate].clock(), netlist.cells[gate].edge))
      byGate[gate].push_back(id);
  }
  for (const auto& [gate, flipFlops] : byGate) {
    const CellId clock = netlist.cells[gate].clock();
    const auto [open, toggles] = model.run().activity[netlist.cells[gate].enable()];
    const double saving =
        model.saving(clock, flipFlops.size(), {open, toggles, toggles}) - model.flipFlopCost(clock);
    found.push_back({Invariant::Kind::Stable, flipFlops, gate, false, saving});
  }
}

/// What outputs, next states and hard cells can depend on while `flag` has `value`.
IdVector<CellId, bool> observedWhile(const Netlist& netlist, CellId flag, bool value) {
  IdVector<CellId, std::optional<bool>> constants(netlist.cells.size());
  constants[flag] = value;
  std::map<CellId, TruthTable> reduced;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isLut() ||
        llvm::none_of(cell.inputs, [&](CellId input) { return constants[input].has_value(); }))
      continue;
    TruthTable& function = reduced[id] = cell.function;
    for (int i = 0; i < function.inputs(); ++i) {
      if (const std::optional<bool> known = constants[cell.inputs[i]])
        function = function.cofactor(i, *known);
    }
    if (function.is(false) || function.is(true)) constants[id] = function.is(true);
  }
  IdVector<CellId, bool> observed(netlist.cells.size(), false);
  for (const OutputPort& port : netlist.outputs) observed[port.driver] = true;
  for (const Cell& cell : netlist.cells) {
    for (const CellId input : cell.isBoundary() ? cell.inputs : CellList()) observed[input] = true;
  }
  for (size_t index = netlist.cells.size(); index-- > 0;) {
    const Cell& cell = netlist.cells[CellId(index)];
    if (!cell.isLut() || !observed[CellId(index)]) continue;
    const auto function = reduced.find(CellId(index));
    for (int i = 0; i < cell.function.inputs(); ++i) {
      if (function == reduced.end() || function->second.dependsOn(i))
        observed[cell.inputs[i]] = true;
    }
  }
  return observed;
}

/// Flip-flops that a flag will hide in the next cycle need not load in this one.
void findUnobserved(const GatingModel& model, std::vector<StageGating>& found) {
  const Netlist& netlist = model.netlist();
  const Netlist plain = withoutClockGates(netlist);
  IdVector<CellId, int> readers(plain.cells.size(), 0);
  for (const Cell& cell : plain.cells) {
    for (const CellId input : cell.inputs) ++readers[input];
  }
  std::vector<std::pair<int, CellId>> flags;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (cell.isFlipFlop() && isUngatedInStep(netlist, cell, cell.clock(), cell.edge))
      flags.emplace_back(-readers[id], id);
  }
  std::sort(flags.begin(), flags.end());
  flags.resize(std::min(flags.size(), kMostFlags));
  for (const auto& [rank, id] : flags) {
    const Cell& flag = netlist.cells[id];
    for (const bool value : {false, true}) {
      if (!model.suitsEnable(flag.data(), value ? 1 : 0)) continue;
      const IdVector<CellId, bool> observed = observedWhile(plain, id, value);
      StageGating stage{Invariant::Kind::Unobserved, {}, id, value};
      for (const CellId other : netlist.cells.ids()) {
        if (other != id && !observed[other] &&
            isUngatedInStep(netlist, netlist.cells[other], flag.clock(), flag.edge))
          stage.flipFlops.push_back(other);
      }
      const auto [high, toggles] = model.run().activity[flag.data()];
      stage.saving = model.saving(flag.clock(), stage.flipFlops.size(),
                                  {value ? 1 - high : high, toggles, value ? toggles : 0});
      found.push_back(std::move(stage));
    }
  }
}

}  // namespace

std::optional<StageGating> bestStageToGate(const GatingModel& model) {
  std::vector<StageGating> found;
  findStable(model, found);
  findUnobserved(model, found);
  const auto best = std::max_element(
      found.begin(), found.end(),
      [](const StageGating& a, const StageGating& b) { return a.saving < b.saving; });
  if (best == found.end() || best->saving <= 0) return std::nullopt;
  return std::move(*best);
}

}  // namespace fabc::clock_gate
