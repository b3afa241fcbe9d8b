#include "passes/clock_gate/gating_model.h"

#include <map>

#include "compiler/logic/cone_sources.h"
#include "compiler/logic/hard_paths.h"
#include "compiler/power/clock_tree.h"
#include "compiler/support/graph/graph.h"

namespace fabc::clock_gate {
namespace {

constexpr size_t kSampledStates = 1024;
constexpr double kTilesToReach = 3;
/// Of a cluster's places, those that flip-flops with no gate usually fill.
constexpr double kUsualFill = 0.8;
/// Each group binds the packer. In clocks of one cluster.
constexpr double kGroupCost = 0.1;
/// Without gates, the packer still parts many flip-flops that share a net, for the sake of others.
constexpr double kPartedShare = 0.25;

}  // namespace

GatingModel::GatingModel(const Netlist& netlist, const Fabric& fabric, bool keepDepth,
                         uint64_t seed)
    : netlist_(netlist),
      type_(fabric.cluster),
      cluster_(fabric.cluster, fabric.process),
      run_(runActivity(netlist, seed, kDefaultCycles, kSampledStates, fabric.blocks)),
      levels_(timedLevelsOf(netlist, &fabric)),
      fromClock_(netlist.cells.size(), false),
      flipFlopsReading_(netlist.cells.size(), 0),
      // The way on from the enable to the gate takes about as long as a LUT.
      deepest_(keepDepth ? std::max(std::ranges::max(levels_) - 1, 1) : INT16_MAX * INT16_MAX),
      reach_(kTilesToReach * clockSegmentLoad(fabric.process, cluster_.usualPitch) + cluster_.line +
             cluster_.crossbar.capacitance) {
  for (const Cell& cell : netlist.cells) {
    if (cell.isFlipFlop()) fromClock_[netlist.clockOf(cell)] = true;
    for (const CellId clock : hardClocksOf(netlist, cell)) fromClock_[clock] = true;
  }
  for (const CellId id : netlist.cells.ids()) {
    for (const CellId net : netlist.cells[id].isFlipFlop() ? netsOf(id) : CellList())
      ++flipFlopsReading_[net];
  }
  graph::spreadMarks(fromClock_, netlist.cells, &Cell::combinationalInputs);
  for (const CellId id : netlist.cells.ids()) {
    for (const CellId input : netlist.cells[id].combinationalInputs())
      fromClock_[id] = fromClock_[id] || fromClock_[input];
  }
}

CellList GatingModel::netsOf(CellId flipFlop) const {
  const CellId data = netlist_.cells[flipFlop].data();
  return netlist_.cells[data].isLut() ? netlist_.cells[data].inputs : CellList{data};
}

double GatingModel::partingCost(std::span<const CellId> flipFlops) const {
  std::map<CellId, double> readers;
  for (const CellId flipFlop : flipFlops) {
    for (const CellId net : netsOf(flipFlop)) ++readers[net];
  }
  double entries = 0;
  for (const auto& [net, count] : readers) {
    const double clustersBefore = count / std::min(flipFlopsReading_[net], type_.luts);
    entries += run_.activity[net].toggles * std::max(1 - clustersBefore, 0.0);
  }
  return kPartedShare * entries * reach_;
}

double GatingModel::flipFlopCost(CellId clock) const {
  return run_.activity[clock].toggles * cluster_.clock.capacitance / (kUsualFill * type_.luts);
}

double GatingModel::saving(CellId clock, size_t flipFlops, const EnableUse& enable) const {
  const double edges = run_.activity[clock].toggles;
  const size_t clusters = (flipFlops + type_.luts - 1) / type_.luts;
  const double each =
      edges * (cluster_.gate.capacitance + enable.open * cluster_.clock.capacitance) +
      enable.toggles * reach_;
  return static_cast<double>(flipFlops) * flipFlopCost(clock) -
         static_cast<double>(clusters) * each -
         enable.inputToggles * (cluster_.line + cluster_.crossbar.capacitance) -
         kGroupCost * edges * cluster_.clock.capacitance;
}

}  // namespace fabc::clock_gate
