#include "compiler/logic/cone_sources.h"

#include <optional>

#include "compiler/support/graph/graph.h"

namespace fabc {
namespace {

using ClockDomain = std::pair<CellId, Edge>;

/// The clock and the edge that launch a cell's net, if any do.
std::optional<ClockDomain> launcherOf(const Netlist& netlist, const Cell& cell) {
  if (cell.isFlipFlop()) return ClockDomain(cell.clock(), cell.edge);
  if (!cell.isHardOutput()) return std::nullopt;
  const int clock = cell.primitive->ports[cell.primitive->portOfOutput(cell.bit)].clock;
  if (clock == HardPort::kNone) return std::nullopt;
  const auto* memory = cell.primitive->as<Memory>();
  return ClockDomain(
      netlist.cells[cell.inputs[0]].netsOn(clock)[0],
      memory != nullptr ? memory->accesses[clock / Memory::kParts].edge : Edge::Rising);
}

/// Marks take the bits from the top, which false paths seldom reach.
uint64_t exceptionsFrom(const ConstraintSet& set) {
  return set.falseFrom | (set.marks.start != 0 ? uint64_t{1} << (63 - set.marks.start % 64) : 0);
}

}  // namespace

IdVector<CellId, ConeSources> coneSourcesOf(const Netlist& netlist) {
  IdVector<CellId, ConeSources> sources(netlist.cells.size());
  std::map<ClockDomain, uint64_t> bits;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (cell.isLut()) continue;
    sources[id].falseStarts = exceptionsFrom(netlist.constraints[cell.constraintSet]);
    if (cell.isHardOutput())
      sources[id].falseStarts |=
          exceptionsFrom(netlist.constraints[netlist.cells[cell.inputs[0]].constraintSet]);
    if (const std::optional<ClockDomain> domain = launcherOf(netlist, cell)) {
      const uint64_t next = uint64_t{1} << std::min<size_t>(bits.size(), 63);
      sources[id].domains = bits.try_emplace(*domain, next).first->second;
    }
  }
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    for (const CellId input : cell.combinationalInputs()) sources[id].include(sources[input]);
    if (cell.isHard()) ++sources[id].stage;
  }
  return sources;
}

CellList hardClocksOf(const Netlist& netlist, const Cell& cell) {
  CellList clocks;
  for (int port = 0; cell.isHard() && port < std::ssize(cell.primitive->ports); ++port) {
    if (cell.primitive->ports[port].role != HardPort::Role::Clock) continue;
    for (const CellId net : cell.netsOn(port)) {
      if (!netlist.cells[net].isLut() || !netlist.cells[net].inputs.empty()) clocks.push_back(net);
    }
  }
  return clocks;
}

IdVector<CellId, bool> controlLogicOf(const Netlist& netlist) {
  IdVector<CellId, bool> controls(netlist.cells.size(), false);
  for (const Cell& cell : netlist.cells) {
    for (const CellId clock : hardClocksOf(netlist, cell)) controls[clock] = true;
    for (size_t pin = 0; cell.isFlipFlop() && pin < cell.inputs.size(); ++pin) {
      if (cell.isControlPin(pin)) controls[cell.inputs[pin]] = true;
    }
  }
  graph::spreadMarks(controls, netlist.cells, &Cell::combinationalInputs);
  return controls;
}

}  // namespace fabc
