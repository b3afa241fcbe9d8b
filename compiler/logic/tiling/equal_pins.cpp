#include "compiler/logic/tiling/equal_pins.h"

#include "compiler/logic/lut_hasher.h"

namespace fabc {
namespace {

std::vector<int> comparedPins(const Primitive& memory) {
  std::vector<int> pins;
  for (size_t port = 0; port < memory.ports.size(); ++port) {
    if (port % Memory::kParts >= Memory::kData) continue;
    for (int bit = 0; bit < memory.ports[port].width; ++bit)
      pins.push_back(memory.ports[port].first + bit);
  }
  return pins;
}

IdVector<CellId, bool> conesOfComparedPins(const Netlist& netlist) {
  IdVector<CellId, bool> inCone(netlist.cells.size(), false);
  for (const Cell& cell : netlist.cells) {
    if (!cell.isHard() || cell.primitive->as<Memory>() == nullptr) continue;
    for (const int pin : comparedPins(*cell.primitive)) inCone[cell.inputs[pin]] = true;
  }
  for (size_t i = netlist.cells.size(); i-- > 0;) {
    const Cell& cell = netlist.cells[CellId(i)];
    if (!inCone[CellId(i)] || !cell.isLut()) continue;
    for (const CellId input : cell.inputs) inCone[input] = true;
  }
  return inCone;
}

}  // namespace

EqualPins::EqualPins(const Netlist& netlist) {
  const IdVector<CellId, bool> inCone = conesOfComparedPins(netlist);
  LutHasher hasher;
  for (size_t i = 0; i < netlist.cells.size(); ++i) hashed_.add(hasher.addInput());
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!inCone[id] || !cell.isLut()) continue;
    LiteralList inputs;
    for (const CellId input : cell.inputs) inputs.push_back(hashed_[input]);
    hashed_[id] = hasher.add(cell.function, inputs);
  }
}

std::vector<Literal> EqualPins::of(const Cell& memory) const {
  std::vector<Literal> pins;
  for (uint32_t pin = 0; pin < memory.inputs.size(); ++pin) pins.emplace_back(pin + 1, false);
  llvm::DenseMap<uint32_t, Literal> firsts;
  for (const int pin : comparedPins(*memory.primitive)) {
    const Literal net = hashed_[memory.inputs[pin]];
    pins[pin] = net.node() == 0 ? net : firsts.try_emplace(net.code(), pins[pin]).first->second;
  }
  return pins;
}

}  // namespace fabc
