#include "compiler/partitioning/cell_graph.h"

#include <algorithm>
#include <cmath>

#include "compiler/logic/plain_gates.h"
#include "compiler/power/activity.h"

namespace fabc {
namespace {

using VertexId = Hypergraph::VertexId;

/// Cells that have no place in the source come last.
IdVector<VertexId, CellId> inSourceOrder(const Netlist& netlist) {
  IdVector<VertexId, CellId> cells;
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].isSource() && !netlist.cells[id].isHardOutput()) cells.add(id);
  }
  const auto place = [&](CellId id) {
    const SourceLoc loc = netlist.cells[id].loc;
    return std::tuple(!loc.valid(), loc.file, loc.line, loc.column);
  };
  std::stable_sort(cells.begin(), cells.end(),
                   [&](CellId a, CellId b) { return place(a) < place(b); });
  return cells;
}

IdVector<CellId, int64_t> criticalityWeights(const Netlist& netlist) {
  constexpr double kMostExtra = 9;
  const auto& cells = netlist.cells;
  const IdVector<CellId, int> before = levelsOf(netlist);
  IdVector<CellId, int> after(cells.size(), 0);
  for (size_t i = cells.size(); i-- > 0;) {
    const CellId id(i);
    for (const CellId input : cells[id].combinationalInputs())
      after[input] = std::max(after[input], after[id] + (cells[id].isLut() ? 1 : 0));
  }
  const double depth = std::max(netlist.depth(), 1);
  IdVector<CellId, int64_t> weights;
  for (const CellId id : cells.ids()) {
    // The fourth power spares the many signals of middling slack.
    const double share = (before[id] + after[id]) / depth;
    weights.add(1 + std::lround(kMostExtra * share * share * share * share));
  }
  return weights;
}

IdVector<CellId, int64_t> activityWeights(const Netlist& netlist, uint64_t seed) {
  constexpr float kCycles = 100;
  IdVector<CellId, int64_t> weights;
  for (const NetActivity& activity : estimateActivity(netlist, seed))
    weights.add(std::max<int64_t>(std::lround(kCycles * activity.toggles), 1));
  return weights;
}

}  // namespace

CellGraph::CellGraph(const Netlist& netlist)
    : gates_(asGates(netlist)), cells_(inSourceOrder(gates_)) {
  const IdLists<CellId, CellId> outputs = hardOutputsOf(gates_);
  const auto drives = [&](CellId cell, CellId net) {
    return net == cell || (gates_.cells[net].isHardOutput() && gates_.cells[net].inputs[0] == cell);
  };
  pins_ = IdLists<CellId, VertexId>::gather(gates_.cells.size(), [&](auto emit) {
    for (const VertexId vertex : cells_.ids()) {
      emit(cells_[vertex], vertex);
      for (const CellId output : outputs[cells_[vertex]]) emit(output, vertex);
    }
    for (const VertexId vertex : cells_.ids()) {
      const CellList& inputs = gates_.cells[cells_[vertex]].inputs;
      for (const auto* input = inputs.begin(); input != inputs.end(); ++input) {
        if (!drives(cells_[vertex], *input) && std::find(inputs.begin(), input, *input) == input)
          emit(*input, vertex);
      }
    }
  });
}

Hypergraph CellGraph::hypergraph(NetWeights weights, bool withInputs, uint64_t seed) const {
  Hypergraph graph;
  if (!gates_.outputs.empty()) graph.loc = gates_.outputs[0].loc;
  for (const CellId cell : cells_) {
    graph.names.add(gates_.displayName(cell));
    graph.vertexWeights.add(1);
  }
  IdVector<CellId, int64_t> weightOf(pins_.size(), 1);
  if (weights == NetWeights::Criticality) weightOf = criticalityWeights(gates_);
  if (weights == NetWeights::Activity) weightOf = activityWeights(gates_, seed);
  for (const CellId signal : pins_.ids()) {
    const Cell& driver = gates_.cells[signal];
    const bool counts = !driver.isSource() || (withInputs && driver.kind == CellKind::Input);
    if (!counts || pins_[signal].size() < 2) continue;
    for (const VertexId pin : pins_[signal]) graph.pins.push(pin);
    graph.pins.endList();
    graph.netWeights.add(weightOf[signal]);
  }
  return graph;
}

int64_t CellGraph::countSharedInputs(const VertexParts& partOf) const {
  const auto apart = [&](VertexId a, VertexId b) { return partOf[a] != partOf[b]; };
  int64_t count = 0;
  for (const CellId signal : pins_.ids()) {
    if (gates_.cells[signal].kind == CellKind::Input &&
        std::ranges::adjacent_find(pins_[signal], apart) != pins_[signal].end())
      ++count;
  }
  return count;
}

}  // namespace fabc
