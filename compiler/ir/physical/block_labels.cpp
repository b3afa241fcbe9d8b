#include "compiler/ir/physical/block_labels.h"

#include <llvm/ADT/StringMap.h>

#include <tuple>

#include "compiler/ir/netlist/ports.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

bool onSameLine(SourceLoc a, SourceLoc b) { return a.file == b.file && a.line == b.line; }

std::string_view withoutIndices(std::string_view name) {
  while (const auto bit = asBusBit(name)) name = bit->bus;
  return name;
}

/// Chooses among the names of each net.
class DeclaredNames {
 public:
  explicit DeclaredNames(const SourceNames* names) {
    if (names == nullptr) return;
    for (const InstanceId id : names->instances.ids()) instances_[names->instances[id]] = id;
    for (const auto& [alias, name] : names->aliases) aliases_[name].push_back(alias);
  }

  std::string_view of(std::string_view name, InstanceId instance) const {
    const auto found = aliases_.find(name);
    if (found == aliases_.end() || declaredIn(name) == instance) return name;
    for (const std::string_view alias : found->second) {
      if (declaredIn(alias) == instance) return alias;
    }
    return name;
  }

 private:
  InstanceId declaredIn(std::string_view name) const {
    for (size_t dot = 0; (dot = name.rfind('.')) != std::string_view::npos;
         name = name.substr(0, dot)) {
      if (const InstanceId id = instances_.lookup(name.substr(0, dot + 1)); id.valid()) return id;
    }
    return {};
  }

  llvm::StringMap<InstanceId> instances_;
  llvm::StringMap<llvm::SmallVector<std::string_view, 2>> aliases_;
};

/// The nearest named net that a cell leads to. At a distance of 0, that is the cell's own.
struct NamedTarget {
  std::string_view name;
  InstanceId instance;
  SourceLoc loc;
  int distance = 0;
};

/// A target on the cell's own line wins over a nearer one elsewhere.
IdVector<CellId, NamedTarget> findTargets(const Netlist& netlist) {
  IdVector<CellId, NamedTarget> targets;
  for (const Cell& cell : netlist.cells) targets.add({cell.name, cell.instance, cell.loc});
  for (const OutputPort& port : netlist.outputs) {
    NamedTarget& target = targets[port.driver];
    if (target.name.empty()) target = {port.name, {}, target.loc.valid() ? target.loc : port.loc};
  }
  const auto passBack = [&](CellId reader) {
    NamedTarget offered = targets[reader];
    if (offered.name.empty()) return;
    ++offered.distance;
    for (const CellId input : netlist.cells[reader].inputs) {
      const auto rank = [&](const NamedTarget& target) {
        return std::tuple(target.name.empty(), target.distance > 0,
                          !onSameLine(target.loc, netlist.cells[input].loc), target.distance);
      };
      if (!netlist.cells[input].isSource() && rank(offered) < rank(targets[input]))
        targets[input] = offered;
    }
  };
  // Flip-flops pass their names to clock gates, and LUTs come after all the LUTs that they read.
  for (const CellKind kind : {CellKind::FlipFlop, CellKind::ClockGate, CellKind::Lut}) {
    for (size_t index = netlist.cells.size(); index-- > 0;) {
      if (netlist.cells[CellId(index)].kind == kind) passBack(CellId(index));
    }
  }
  return targets;
}

/// Mapping absorbs most named nets, but the source still tells what each operator computes.
class OperatorResults {
 public:
  explicit OperatorResults(const Netlist& source) {
    const IdVector<CellId, NamedTarget> targets = findTargets(source);
    for (const CellId id : source.cells.ids()) {
      const Cell& gate = source.cells[id];
      if (!gate.isLut() || !gate.loc.valid() || targets[id].name.empty()) continue;
      const Result found{targets[id], onSameLine(targets[id].loc, gate.loc)};
      Result& result = results_.try_emplace(keyOf(gate), found).first->second;
      if (found.onOwnLine && !result.onOwnLine) result = found;
      if (found.onOwnLine != result.onOwnLine) continue;
      result.severalBits |= found.target.name != result.target.name;
      result.severalBuses |=
          withoutIndices(found.target.name) != withoutIndices(result.target.name);
    }
  }

  /// Gives nothing unless the gates at the LUT's place in the source lead to one net or bus.
  std::string_view of(const Cell& lut, const DeclaredNames& declared) const {
    const auto found = results_.find(keyOf(lut));
    if (found == results_.end() || found->second.severalBuses) return {};
    const Result& result = found->second;
    const std::string_view name = declared.of(result.target.name, result.target.instance);
    return result.severalBits ? withoutIndices(name) : name;
  }

 private:
  using Key = std::tuple<uint32_t, uint32_t, uint16_t, InstanceId>;
  struct Result {
    NamedTarget target;
    bool onOwnLine = false;
    bool severalBits = false;
    bool severalBuses = false;
  };

  static Key keyOf(const Cell& cell) {
    return {cell.loc.line, cell.loc.column, cell.loc.file, cell.instance};
  }

  std::map<Key, Result> results_;
};

}  // namespace

IdVector<BlockId, BlockLabel> labelBlocks(const Design& design, const BlockGraph& graph) {
  const Netlist& netlist = *design.netlist;
  const DeclaredNames declared(design.source->sourceNames.get());
  const OperatorResults results(*design.source);
  const IdVector<CellId, NamedTarget> targets = findTargets(netlist);
  llvm::StringMap<int> uses;
  IdVector<BlockId, BlockLabel> labels;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    BlockLabel& label = labels[labels.add({blockName(netlist, block), blockLoc(netlist, block)})];
    if (block.isPad() || (block.isHard() && !block.hasFlipFlop())) continue;
    const NamedTarget& target = targets[block.output];
    std::string_view name = declared.of(target.name, target.instance);
    if (!name.empty() && target.distance == 0) {
      label = {std::string(name), target.loc};
      continue;
    }
    const std::string_view result = results.of(netlist.cells[block.output], declared);
    if (!result.empty() && withoutIndices(result) != withoutIndices(name)) name = result;
    if (!label.loc.valid()) label.loc = target.loc;
    // Only a kept LUT that nothing reads leads to no name.
    if (name.empty()) name = "nothing";
    const int use = ++uses[name];
    label.name = concat("(toward ", name, use > 1 ? concat(" #", use) : "", ')');
  }
  return labels;
}

}  // namespace fabc
