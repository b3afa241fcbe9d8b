#include "compiler/logic/lut_network.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <queue>

namespace fabc {
namespace {

void observeBoundaries(Netlist& netlist) {
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].isBoundary()) netlist.outputs.push_back({.driver = id});
  }
}

}  // namespace

Covers coversOf(const TruthTable& function) {
  Covers covers;
  covers[0].append(coverOf(~function));
  covers[1].append(coverOf(function));
  return covers;
}

const Covers& LutNetwork::Node::covers() const {
  if (knownCovers[0].empty() && knownCovers[1].empty()) knownCovers = coversOf(function);
  return knownCovers;
}

LutNetwork::LutNetwork(const Netlist& netlist, const IdVector<CellId, int>& starts)
    : nodes_(netlist.cells.size()) {
  for (const CellId id : starts.ids())
    nodes_[id].level = netlist.cells[id].isLut() ? 0 : starts[id];
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    switch (cell.kind) {
      case CellKind::Lut: {
        Rewrite lut{id, cell.inputs, cell.function};
        // Pins are counted by their nets, so a LUT may read each only once.
        dropRedundantInputs(lut.inputs, lut.function);
        apply(lut);
        nodes_[id].isKept = cell.keep != Keep::No;
        nodes_[id].observers += nodes_[id].isKept ? 1 : 0;
        break;
      }
      case CellKind::Input:
      case CellKind::ImplicitClock:
      case CellKind::FlipFlop:
      case CellKind::ClockGate:
      case CellKind::Hard:
      case CellKind::HardOutput:
        for (const CellId input : cell.inputs) ++nodes_[input].observers;
        break;
    }
  }
  for (const OutputPort& port : netlist.outputs) ++nodes_[port.driver].observers;
}

bool LutNetwork::apply(const Rewrite& rewrite) {
  if (rewrite.lut.index() == size()) nodes_.add({});
  Node& node = nodes_[rewrite.lut];
  node.isLut = true;
  node.function = rewrite.function;
  node.knownCovers = {};
  for (const CellId input : rewrite.inputs) nodes_[input].readers.push_back(rewrite.lut);
  disconnect(rewrite.lut, std::exchange(node.inputs, rewrite.inputs));
  return raiseLevels(rewrite.lut);
}

void LutNetwork::disconnect(CellId lut, const CellList& inputs) {
  llvm::SmallVector<std::pair<CellId, CellId>, 16> pins;
  for (const CellId input : inputs) pins.emplace_back(input, lut);
  while (!pins.empty()) {
    const auto [driver, reader] = pins.pop_back_val();
    Node& node = nodes_[driver];
    *llvm::find(node.readers, reader) = node.readers.back();
    node.readers.pop_back();
    if (!node.isLut || node.fanout() > 0) continue;
    for (const CellId input : std::exchange(node.inputs, {})) pins.emplace_back(input, driver);
    node.function = {};
    node.knownCovers = {};
  }
}

bool LutNetwork::raiseLevels(CellId lut) {
  int level = 0;
  for (const CellId input : nodes_[lut].inputs) level = std::max(level, nodes_[input].level + 1);
  const bool rises = level > nodes_[lut].level;
  nodes_[lut].level = level;
  if (!rises) return true;
  // In the order of the old levels, so that a LUT passes its own on only when that is final.
  std::priority_queue<std::pair<int, CellId>> pending;
  llvm::DenseSet<uint32_t> queued;
  pending.emplace(0, lut);
  while (!pending.empty()) {
    const Node& node = nodes_[pending.top().second];
    pending.pop();
    for (const CellId reader : node.readers) {
      if (reader == lut) return false;
      int& above = nodes_[reader].level;
      if (above > node.level) continue;
      if (queued.insert(reader.index()).second) pending.emplace(-above, reader);
      above = node.level + 1;
    }
  }
  return true;
}

std::vector<CellId> LutNetwork::schedule() {
  std::vector<CellId> luts;
  for (const CellId id : ids()) {
    if (nodes_[id].isLut && nodes_[id].fanout() > 0) luts.push_back(id);
  }
  sortByLevel(luts);
  for (const CellId lut : luts) {
    int& level = nodes_[lut].level = 0;
    for (const CellId input : nodes_[lut].inputs) level = std::max(level, nodes_[input].level + 1);
  }
  sortByLevel(luts);
  return luts;
}

void LutNetwork::sortByLevel(std::span<CellId> cells) const {
  llvm::SmallVector<uint64_t, 256> keys;
  for (const CellId cell : cells)
    keys.push_back(static_cast<uint64_t>(nodes_[cell].level) << 32 | cell.index());
  std::sort(keys.begin(), keys.end());
  for (size_t i = 0; i < cells.size(); ++i) cells[i] = CellId(keys[i] & UINT32_MAX);
}

void LutNetwork::writeTo(Netlist& netlist) const {
  for (const CellId id : ids()) {
    if (id.index() == netlist.cells.size()) netlist.cells.add({});
    if (!nodes_[id].isLut) continue;
    netlist.cells[id].inputs = nodes_[id].inputs;
    netlist.cells[id].function = nodes_[id].function;
  }
}

std::vector<CellId> hiddenWhile(const LutNetwork& network, CellId select, bool idle) {
  std::vector<CellId> hidden;
  llvm::DenseMap<uint32_t, size_t> ignoredPins;
  // Ignores the pins that the select's value alone blocks, or else the rest.
  const auto ignorePins = [&](CellId lut, bool blocked) {
    const LutNetwork::Node& node = network[lut];
    const auto pin = static_cast<int>(llvm::find(node.inputs, select) - node.inputs.begin());
    const bool readsSelect = pin < node.function.inputs();
    const TruthTable left = readsSelect ? node.function.cofactor(pin, idle) : TruthTable();
    for (int i = 0; i < node.function.inputs(); ++i) {
      const CellId input = node.inputs[i];
      if (i == pin || !network[input].isLut || (readsSelect && !left.dependsOn(i)) != blocked)
        continue;
      if (++ignoredPins[input.index()] == network[input].fanout()) hidden.push_back(input);
    }
  };
  for (const CellId reader : network[select].readers) ignorePins(reader, true);
  for (size_t next = 0; next < hidden.size();) ignorePins(hidden[next++], false);
  return hidden;
}

Netlist withoutDeadLuts(Netlist netlist) {
  const size_t ports = netlist.outputs.size();
  observeBoundaries(netlist);
  netlist = withoutDeadCells(std::move(netlist));
  netlist.outputs.resize(ports);
  return netlist;
}

bool hasLoop(Netlist netlist) {
  observeBoundaries(netlist);
  return !findLoop(netlist).empty();
}

}  // namespace fabc
