#include "tests/unit/optimize/circuits.h"

#include "passes/optimize/optimize.h"

namespace fabc::test {
namespace {

/// Makes 64 runs at once. The inputs, and which clock edges come, depend only on names and time.
class ManyRuns {
 public:
  explicit ManyRuns(const Netlist& netlist) : netlist_(netlist), values_(netlist.cells.size(), 0) {
    for (const CellId id : values_.ids()) {
      if (netlist.cells[id].initial == InitialValue::One) values_[id] = UINT64_MAX;
    }
  }

  /// Returns the values before the clock edges.
  std::map<std::string, uint64_t> step(int time) {
    for (const CellId id : values_.ids()) {
      if (netlist_.cells[id].isSource()) values_[id] = noise(netlist_.cells[id].name, time);
    }
    std::map<std::string, uint64_t> seen;
    for (const CellId id : values_.ids()) {
      const Cell& cell = netlist_.cells[id];
      if (cell.isLut()) values_[id] = evaluate(cell);
      if (!cell.name.empty()) seen[cell.name] = values_[id];
    }
    for (const OutputPort& port : netlist_.outputs)
      seen["port " + port.name] = values_[port.driver];
    IdVector<CellId, uint64_t> next = values_;
    for (const CellId id : values_.ids()) {
      const Cell& cell = netlist_.cells[id];
      if (!cell.isFlipFlop()) continue;
      const uint64_t ticks = values_[cell.clock()] ^ (cell.edge == Edge::Rising ? 0 : UINT64_MAX);
      next[id] = (ticks & values_[cell.data()]) | (~ticks & values_[id]);
      next[id] =
          (next[id] | active(cell, kPreset, cell.preset)) & ~active(cell, kClear, cell.clear);
    }
    values_ = std::move(next);
    return seen;
  }

 private:
  static uint64_t noise(const std::string& name, int time) {
    return Random(std::hash<std::string>()(concat(name, ' ', time))).next();
  }
  uint64_t active(const Cell& cell, Control which, Trigger trigger) const {
    if (trigger == Trigger::None) return 0;
    return values_[cell.control(which)] ^ (trigger == Trigger::High ? 0 : UINT64_MAX);
  }
  uint64_t evaluate(const Cell& lut) const {
    uint64_t sum = 0;
    for (uint32_t row = 0; row < lut.function.rows(); ++row) {
      uint64_t product = lut.function.get(row) ? UINT64_MAX : 0;
      for (size_t i = 0; product != 0 && i < lut.inputs.size(); ++i)
        product &= (row >> i) % 2 != 0 ? values_[lut.inputs[i]] : ~values_[lut.inputs[i]];
      sum |= product;
    }
    return sum;
  }

  const Netlist& netlist_;
  IdVector<CellId, uint64_t> values_;
};

void addRandomControls(Cell& flipFlop, std::span<const CellId> controls, Random& random) {
  if (random.below(4) == 0) flipFlop.setClock(controls[0]);
  if (random.below(6) == 0) flipFlop.edge = Edge::Falling;
  for (Trigger* trigger : {&flipFlop.clear, &flipFlop.preset}) {
    if (random.below(4) != 0) continue;
    *trigger = random.below(2) == 0 ? Trigger::High : Trigger::Low;
    flipFlop.inputs.push_back(controls[1 + random.below(controls.size() - 1)]);
  }
}

CellId addRandomGate(Circuit& circuit, std::span<const CellId> nets, Random& random) {
  // Recent nets are the likelier, which makes the logic deep and keeps most of it alive.
  const auto recent = [&] { return nets[nets.size() - 1 - random.below(1 + random.below(4))]; };
  const CellId a = recent();
  const CellId b = nets[random.below(nets.size())];
  const CellId c = nets[random.below(nets.size())];
  switch (random.below(6)) {
    case 0: return circuit.both(a, b);
    case 1: return circuit.either(a, b);
    case 2: return circuit.differ(a, b);
    case 3: return circuit.choose(b, a, c);
    case 4: return circuit.gate({a, b, c}, 0xe8);
    default: return circuit.gate({a, b, c}, random.below(256));
  }
}

void addMachine(Circuit& circuit, std::vector<CellId> nets, const std::string& prefix,
                std::span<const CellId> controls, Random random, Random& changes) {
  std::vector<CellId> states;
  std::vector<bool> complemented;
  for (int i = random.between(1, 10); i > 0; --i) {
    complemented.push_back(changes.below(4) == 0);
    const bool startsHigh = (random.below(3) == 0) != complemented.back();
    states.push_back(circuit.flipFlop(concat(prefix, 'q', i),
                                      startsHigh ? InitialValue::One : InitialValue::Zero));
    nets.push_back(complemented.back() ? circuit.invert(states.back()) : states.back());
  }
  for (int i = random.between(5, 150); i > 0; --i) {
    nets.push_back(addRandomGate(circuit, nets, random));
    Cell& gate = circuit[nets.back()];
    if (changes.below(3) == 0) gate.name = concat(prefix, 'n', i);
    if (changes.below(300) == 0) gate.function = ~gate.function;
    if (changes.below(100) == 0) gate.keep = changes.below(2) == 0 ? Keep::Always : Keep::Boundary;
  }
  for (size_t i = 0; i < states.size(); ++i) {
    CellId data = nets[random.below(nets.size())];
    if (random.below(5) == 0) data = circuit.both(data, nets[nets.size() / 4]);
    if (complemented[i]) data = circuit.invert(data);
    circuit[states[i]].setData(data);
    if (!controls.empty()) addRandomControls(circuit[states[i]], controls, random);
  }
  circuit.output(nets.back());
  for (int i = 0; i < 3; ++i) circuit.output(nets[random.below(nets.size())]);
}

}  // namespace

CellId Circuit::input(const std::string& name) {
  return netlist.cells.add({.kind = CellKind::Input, .name = name});
}

CellId Circuit::flipFlop(const std::string& name, InitialValue initial) {
  const CellId self(netlist.cells.size());
  return netlist.cells.add(
      {.kind = CellKind::FlipFlop, .initial = initial, .name = name, .inputs = {self, clock}});
}

CellId Circuit::delayed(const std::string& name, CellId data, InitialValue initial) {
  const CellId id = flipFlop(name, initial);
  netlist.cells[id].setData(data);
  return id;
}

CellId Circuit::gate(const CellList& inputs, uint64_t rows) {
  CellList distinct = inputs;
  TruthTable function = TruthTable::fromRows(static_cast<int>(inputs.size()), rows);
  dropRedundantInputs(distinct, function);
  return netlist.addLut(distinct, function);
}

void Circuit::output(CellId driver) {
  netlist.outputs.push_back({.name = concat('o', netlist.outputs.size()), .driver = driver});
}

Netlist randomTwins(Random& random, bool plain) {
  Circuit circuit;
  std::vector<CellId> inputs;
  for (int i = random.between(4, 20); i > 0; --i) inputs.push_back(circuit.input(concat('i', i)));
  std::vector<CellId> controls;
  if (!plain) controls = {circuit.input("clk2"), inputs[0], circuit.both(inputs[1], inputs[2])};
  const Random shape(random.next());
  for (const char* prefix : {"a", "bb"})
    addMachine(circuit, inputs, prefix, controls, shape, random);
  return circuit.netlist;
}

Netlist optimizedForTest(const Netlist& netlist, int lutSize) {
  ThreadPool pool(1);
  return *optimize::optimized(std::make_shared<const Netlist>(netlist), true, lutSize, {pool});
}

::testing::AssertionResult behaveAlike(const Netlist& golden, const Netlist& revised) {
  ManyRuns first(golden);
  ManyRuns second(revised);
  for (int time = 0; time < 24; ++time) {
    const std::map<std::string, uint64_t> expected = first.step(time);
    for (const auto& [name, values] : second.step(time)) {
      if (expected.at(name) != values)
        return ::testing::AssertionFailure() << name << " differs at time " << time;
    }
  }
  return ::testing::AssertionSuccess();
}

}  // namespace fabc::test
