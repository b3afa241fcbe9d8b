#include "compiler/frontend/inference/gate_view.h"

namespace fabc::inference {
namespace {

/// Readers build their logic of constants, wires, inverters and ANDs in any phases.
bool isSimpleGate(const Cell& cell) {
  if (!cell.isLut() || cell.keep != Keep::No || cell.inputs.size() > 2) return false;
  const TruthTable& f = cell.function;
  return cell.inputs.size() < 2 || (f.get(0) != f.get(1)) != (f.get(2) != f.get(3));
}

TruthTable pinInPhase(int pins, int pin, bool inverted) {
  return inverted ? ~TruthTable::variable(pins, pin) : TruthTable::variable(pins, pin);
}

}  // namespace

GateView::GateView(Netlist& cells) : netlist(cells), literals_(cells.cells.size()) {
  for (const CellId id : netlist.cells.ids()) {
    if (!isSimpleGate(netlist.cells[id])) literals_[id] = addLeaf(id);
  }
  for (const CellId id : netlist.cells.ids()) {
    if (isSimpleGate(netlist.cells[id])) addGate(id);
  }
}

Literal GateView::addLeaf(CellId cell) {
  const Literal literal = aig.addInput();
  leaves_.resize(aig.size());
  netAt(literal) = leaves_[literal.node()] = cell;
  return literal;
}

/// A gate that turns out to ignore an input loses it, so that each net depends in the netlist on
/// just what it depends on in the graph.
void GateView::addGate(CellId id) {
  Cell& cell = netlist.cells[id];
  const TruthTable& f = cell.function;
  const Literals in = literalsOf({cell.inputs.data(), cell.inputs.size()});
  Literal literal = Literal::constant(f.get(0));
  if (in.size() == 1 && f.get(0) != f.get(1)) literal = in[0] ^ f.get(0);
  if (in.size() == 2) {
    const bool usual = f.get(0) == f.get(1) ? f.get(0) : f.get(2);
    uint32_t odd = 0;
    while (f.get(odd) == usual) ++odd;
    literal = aig.makeAnd(in[0] ^ ((odd & 1) == 0), in[1] ^ ((odd & 2) == 0)) ^ usual;
  }
  const auto same = llvm::find_if(in, [&](Literal pin) { return pin.node() == literal.node(); });
  if (literal.node() == 0) {
    cell.inputs.clear();
    cell.function = TruthTable(0, literal.inverted());
  } else if (same != in.end() && in.size() == 2) {
    cell.inputs = {cell.inputs[same - in.begin()]};
    cell.function = pinInPhase(1, 0, *same != literal);
  }
  literals_[id] = literal;
  // What reads the last of a row of named wires keeps all their names alive.
  CellId& net = netAt(literal);
  if (!net.valid() || (!cell.name.empty() && cell.isWire() && cell.inputs[0] == net)) net = id;
}

CellId& GateView::netAt(Literal literal) {
  if (nets_.size() <= literal.code()) nets_.resize(size_t{2} * aig.size());
  return nets_[literal.code()];
}

Literals GateView::literalsOf(std::span<const CellId> nets) const {
  Literals literals;
  for (const CellId net : nets) literals.push_back(literals_[net]);
  return literals;
}

FlipFlop GateView::flipFlopOf(CellId id) const {
  const Cell& cell = netlist.cells[id];
  const auto control = [&](Control which, Trigger trigger) {
    return trigger == Trigger::None ? kFalse
                                    : literals_[cell.control(which)] ^ (trigger == Trigger::Low);
  };
  return {literals_[cell.data()], literals_[cell.clock()] ^ (cell.edge == Edge::Falling),
          control(kClear, cell.clear), control(kPreset, cell.preset),
          cell.initial == InitialValue::One};
}

CellId GateView::addCell(Cell cell, Literal literal) {
  std::tie(cell.loc, cell.instance) = place_;
  literals_.add(literal);
  return netAt(literal) = netlist.cells.add(std::move(cell));
}

void GateView::makeGates(uint32_t root) {
  const auto madePhase = [&](uint32_t node) {
    return Literal(node, !netAt({node, false}).valid());
  };
  const auto isMade = [&](uint32_t node) { return netAt(madePhase(node)).valid(); };
  for (std::vector<uint32_t> pending{root}; !pending.empty();) {
    const uint32_t node = pending.back();
    const Aig::Node gate = aig[node];
    if (isMade(node)) {
      pending.pop_back();
    } else if (!isMade(gate.left.node()) || !isMade(gate.right.node())) {
      pending.push_back((isMade(gate.left.node()) ? gate.right : gate.left).node());
    } else {
      const Literal left = madePhase(gate.left.node());
      const Literal right = madePhase(gate.right.node());
      addCell(
          {.inputs = {netAt(left), netAt(right)},
           .function = pinInPhase(2, 0, left != gate.left) & pinInPhase(2, 1, right != gate.right)},
          {node, false});
    }
  }
}

CellId GateView::netOf(Literal literal) {
  if (netAt(literal).valid()) return netAt(literal);
  if (literal.node() == 0) return addCell({.function = TruthTable(0, literal.inverted())}, literal);
  makeGates(literal.node());
  if (netAt(literal).valid()) return netAt(literal);
  return addCell({.inputs = {netAt(!literal)}, .function = pinInPhase(1, 0, true)}, literal);
}

std::pair<CellId, bool> GateView::controlOf(Literal literal) {
  if (literal.node() == 0) return {netOf(literal), false};
  makeGates(literal.node());
  const bool isLow = aig.isAnd(literal.node()) ? !netAt(literal).valid() : literal.inverted();
  return {netOf(literal ^ isLow), isLow};
}

Literal GateView::addFlipFlop(std::string name) {
  const Literal literal = addLeaf(CellId(netlist.cells.size()));
  addCell({.kind = CellKind::FlipFlop, .name = claim(std::move(name))}, literal);
  return literal;
}

void GateView::connect(Literal output, const FlipFlop& flipFlop) {
  const auto [clock, falls] = controlOf(flipFlop.clock);
  CellList inputs{netOf(flipFlop.data), clock};
  const auto addControl = [&](Literal control) {
    if (control == kFalse) return Trigger::None;
    const auto [net, isLow] = controlOf(control);
    inputs.push_back(net);
    return isLow ? Trigger::Low : Trigger::High;
  };
  const Trigger clear = addControl(flipFlop.clear);
  const Trigger preset = addControl(flipFlop.preset);
  Cell& cell = netlist.cells[leafAt(output.node())];
  cell.edge = falls ? Edge::Falling : Edge::Rising;
  cell.initial = flipFlop.startsHigh ? InitialValue::One : InitialValue::Zero;
  cell.clear = clear;
  cell.preset = preset;
  cell.inputs = std::move(inputs);
}

Literals GateView::addHard(PrimitiveRef primitive, std::span<const Literal> inputs,
                           std::string name) {
  CellList nets;
  for (const Literal input : inputs) nets.push_back(netOf(input));
  const CellId hard =
      netlist.addHard(std::move(primitive), std::move(nets), claim(std::move(name)), place_.first);
  Literals outputs;
  for (const CellId id : IdRange<CellId>(hard.index(), netlist.cells.size())) {
    netlist.cells[id].instance = place_.second;
    literals_.add(addLeaf(id));
    if (id != hard) outputs.push_back(literals_[id]);
  }
  return outputs;
}

void GateView::replace(CellId leaf, Literal value) {
  const CellId net = netOf(value);
  Cell& cell = netlist.cells[leaf];
  cell = {.keep = cell.keep,
          .instance = cell.instance,
          .loc = cell.loc,
          .name = std::move(cell.name),
          .inputs = {net},
          .function = pinInPhase(1, 0, false)};
}

std::string GateView::claim(std::string name) {
  if (names_.empty()) {
    for (const Cell& cell : netlist.cells) names_.insert(cell.name);
    for (const OutputPort& port : netlist.outputs) names_.insert(port.name);
  }
  while (!names_.insert(name).second) name += '~';
  return name;
}

}  // namespace fabc::inference
