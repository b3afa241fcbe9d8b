#include "passes/optimize/logic.h"

#include "compiler/logic/cone_sources.h"
#include "compiler/logic/factor.h"
#include "compiler/proof/gate_log.h"

namespace fabc::optimize {
namespace {

class GateWriter {
 public:
  GateWriter(const Logic& logic, const Netlist& original)
      : logic_(logic),
        original_(original),
        netlist_{.name = original.name,
                 .outputs = original.outputs,
                 .cellNames = original.cellNames,
                 .sourceNames = original.sourceNames,
                 .remarks = original.remarks,
                 .constraints = original.constraints},
        cellOf_(size_t{2} * logic.aig.size()),
        namesake_(cellOf_.size()),
        isRoot_(cellOf_.size(), false) {}

  Netlist run() {
    for (const Literal root : logic_.roots) isRoot_[root.code()] = true;
    for (uint32_t node = 0; node < logic_.aig.size(); ++node) {
      if (logic_.aig.isBarrier(node)) isRoot_[logic_.aig[node].left.code()] = true;
    }
    for (const auto& [cell, literal] : logic_.namedNets) {
      if (!namesake_[literal.code()].valid()) namesake_[literal.code()] = cell;
      // Named nets that turn out to be one bring all of their regions to its gate.
      const uint64_t regions = original_.constraints[original_.cells[cell].constraintSet].regions;
      if (regions != 0) regions_[literal.code()] |= regions;
    }
    netlist_.cells.reserve(logic_.aig.size() + logic_.roots.size());
    uint32_t node = 1;
    for (const Cell& cell : original_.cells) {
      if (cell.isBoundary()) cellOf_[Literal(node++, false).code()] = netlist_.cells.add(cell);
    }
    const IdRange<CellId> boundary = netlist_.cells.ids();
    for (node = 0; node < logic_.aig.size(); ++node) addNode(node);
    auto root = logic_.roots.begin();
    for (OutputPort& port : netlist_.outputs) port.driver = cellOf_[(root++)->code()];
    for (const CellId id : boundary) {
      for (CellId& input : netlist_.cells[id].inputs) input = cellOf_[(root++)->code()];
    }
    return withoutDeadCells(std::move(netlist_));
  }

 private:
  bool isWanted(Literal literal) const {
    return isRoot_[literal.code()] || namesake_[literal.code()].valid();
  }

  void addNode(uint32_t node) {
    const Literal plain(node, false);
    const Aig::Node& gate = logic_.aig[node];
    if (node == 0) {
      for (const Literal value : {plain, !plain}) addLut(value, {}, TruthTable());
    } else if (logic_.aig.isBarrier(node)) {
      Cell& kept = addLut(plain, {gate.left}, TruthTable::variable(1, 0));
      kept.keep = original_.cells[logic_.makers[node]].keep;
    } else if (logic_.aig.isAnd(node)) {
      addLut(plain ^ (!isWanted(plain) && isWanted(!plain)), {gate.left, gate.right},
             TruthTable::fromRows(2, 0b1000));
    }
    if (isWanted(!plain) && !cellOf_[(!plain).code()].valid())
      addLut(!plain, {plain}, TruthTable::variable(1, 0));
  }

  /// `function` is that of the literal's node.
  Cell& addLut(Literal literal, std::initializer_list<Literal> operands, TruthTable function) {
    CellList inputs;
    for (const Literal operand : operands) {
      const bool inverted = !cellOf_[operand.code()].valid();
      if (inverted) function = function.withInputInverted(static_cast<int>(inputs.size()));
      inputs.push_back(cellOf_[(operand ^ inverted).code()]);
    }
    const CellId id = netlist_.addLut(std::move(inputs), literal.inverted() ? ~function : function);
    cellOf_[literal.code()] = id;
    Cell& lut = netlist_.cells[id];
    const CellId namesake = namesake_[literal.code()];
    const bool isGate = logic_.aig.isAnd(literal.node());
    if (const CellId maker = isGate || !namesake.valid() ? logic_.makers[literal.node()] : namesake;
        maker.valid()) {
      lut.loc = original_.cells[maker].loc;
      lut.instance = original_.cells[maker].instance;
      if (isGate) lut.constraintSet = original_.cells[maker].constraintSet;
    }
    if (namesake.valid()) lut.name = original_.cells[namesake].name;
    if (const uint64_t regions = regions_.lookup(literal.code()); regions != 0)
      lut.constraintSet = netlist_.constraints.sets.add({.regions = regions});
    return lut;
  }

  const Logic& logic_;
  const Netlist& original_;
  Netlist netlist_;
  // These go by literal.
  std::vector<CellId> cellOf_;    // in `netlist_`
  std::vector<CellId> namesake_;  // in `original_`
  std::vector<bool> isRoot_;
  llvm::DenseMap<uint32_t, uint64_t> regions_;
};

std::vector<size_t> controlSinksOf(const Netlist& netlist) {
  const auto isControlLogic =
      netlist.count(CellKind::Hard) > 0 ? controlLogicOf(netlist) : IdVector<CellId, bool>();
  std::vector<size_t> controls;
  size_t sink = netlist.outputs.size();
  for (const Cell& cell : netlist.cells) {
    for (size_t pin = 0; cell.isBoundary() && pin < cell.inputs.size(); ++pin, ++sink) {
      if (cell.isHard() ? isControlLogic[cell.inputs[pin]] : cell.isControlPin(pin))
        controls.push_back(sink);
    }
  }
  return controls;
}

}  // namespace

Logic logicOf(const Netlist& netlist, const FabricOutline* fabric) {
  Logic logic{.hardPaths = HardPaths(netlist, fabric, 1)};
  const IdVector<CellId, Literal> literals = buildNetlist(logic.aig, netlist);
  for (const CellId sink : sinksOf(netlist)) logic.roots.push_back(literals[sink]);
  logic.sinks = logic.roots.size();
  logic.makers.emplace_back();
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].isBoundary()) logic.makers.push_back(id);
  }
  logic.controls = controlSinksOf(netlist);
  CellId lastLut;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isLut()) continue;
    lastLut = id;
    // Gates are made in the order of the cells, so those up to this cell's own are its work.
    if (literals[id].node() >= logic.makers.size())
      logic.makers.resize(literals[id].node() + 1, id);
    if (!cell.name.empty()) logic.namedNets.emplace_back(id, literals[id]);
    if (cell.keep == Keep::Always) logic.roots.push_back(literals[id]);
  }
  logic.makers.resize(logic.aig.size(), lastLut);
  return logic;
}

Netlist netlistOf(const Logic& logic, const Netlist& original) {
  return GateWriter(logic, original).run();
}

std::vector<int> countFanouts(const Logic& logic) {
  std::vector<int> fanouts(logic.aig.size(), 0);
  for (const Literal root : logic.roots) ++fanouts[root.node()];
  for (uint32_t node = logic.aig.size(); node-- > 0;) {
    if (fanouts[node] == 0 || !logic.aig.isAnd(node)) continue;
    ++fanouts[logic.aig[node].left.node()];
    ++fanouts[logic.aig[node].right.node()];
  }
  return fanouts;
}

std::optional<std::array<Literal, 2>> xorOperands(const Aig& aig, uint32_t node) {
  const auto isNand = [&](Literal literal) {
    return literal.inverted() && aig.isAnd(literal.node()) && !aig.isBarrier(literal.node());
  };
  if (!isNand(aig[node].left) || !isNand(aig[node].right)) return std::nullopt;
  const Aig::Node& first = aig[aig[node].left.node()];
  const Aig::Node& second = aig[aig[node].right.node()];
  if (first.left != !second.left || first.right != !second.right) return std::nullopt;
  return std::array{first.left, first.right};
}

}  // namespace fabc::optimize
