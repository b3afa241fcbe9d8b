#include "compiler/ir/netlist/ports.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include <algorithm>

#include "compiler/support/text.h"

namespace fabc {
namespace {

using PortDirection = WholePort::Direction;

struct IndexedBit {
  int index = 0;
  PortDirection direction = PortDirection::Input;
  WholePort::Bit nets;
};

std::vector<WholePort> scalarPorts(const Netlist& netlist) {
  std::vector<WholePort> ports;
  llvm::StringMap<size_t> inputs;
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].kind != CellKind::Input) continue;
    inputs[netlist.cells[id].name] = ports.size();
    ports.push_back({.name = netlist.cells[id].name, .bits = {{.input = id}}});
  }
  for (size_t i = 0; i < netlist.outputs.size(); ++i) {
    const OutputPort& port = netlist.outputs[i];
    WholePort::Bit bit{.driver = port.driver};
    if (port.role == OutputPort::Role::TriState) bit.enable = netlist.outputs[++i].driver;
    if (const auto input = inputs.find(port.name); bit.enable.valid() && input != inputs.end()) {
      WholePort& twoWay = ports[input->second];
      bit.input = twoWay.bits[0].input;
      twoWay = {.name = port.name, .direction = PortDirection::TwoWay, .bits = {bit}};
    } else {
      ports.push_back({.name = port.name, .direction = PortDirection::Output, .bits = {bit}});
    }
  }
  return ports;
}

/// Whether the range is like `[0:7]`. The bits that are inputs come first, and then the others.
/// Bits in no order at all are taken for a bus that descends, as most do.
bool rangeAscends(std::span<const IndexedBit> bits) {
  bool ascends = false;
  for (size_t i = 1; i < bits.size(); ++i) {
    if (bits[i - 1].nets.input.valid() != bits[i].nets.input.valid()) continue;
    if (bits[i - 1].index < bits[i].index) return false;
    ascends = true;
  }
  return ascends;
}

std::optional<WholePort> busOfBits(llvm::StringRef name, std::vector<IndexedBit> bits,
                                   bool isDeclared) {
  const bool ascends = rangeAscends(bits);
  llvm::stable_sort(bits, [&](const IndexedBit& a, const IndexedBit& b) {
    return ascends ? a.index > b.index : a.index < b.index;
  });
  const auto has = [&](PortDirection direction) {
    return llvm::any_of(bits, [&](const IndexedBit& bit) { return bit.direction == direction; });
  };
  WholePort bus{name.str(), bits[0].direction, WholePort::Range{bits.back().index, bits[0].index}};
  const bool isMixed = has(PortDirection::Input) && has(PortDirection::Output);
  if (has(PortDirection::TwoWay) || (isMixed && isDeclared))
    bus.direction = PortDirection::TwoWay;
  else if (isMixed)
    return std::nullopt;
  int64_t expected = bits[0].index;
  for (const IndexedBit& bit : bits) {
    if (bit.index != expected) return std::nullopt;
    expected += ascends ? -1 : 1;
    bus.bits.push_back(bit.nets);
  }
  return bus;
}

}  // namespace

std::optional<BusBit> asBusBit(std::string_view name) {
  const size_t open = name.rfind('[');
  if (open == std::string_view::npos || open == 0 || !name.ends_with(']')) return std::nullopt;
  const llvm::StringRef digits = name.substr(open + 1, name.size() - open - 2);
  int index = 0;
  if (digits.getAsInteger(10, index) || digits != concat(index)) return std::nullopt;
  return BusBit{name.substr(0, open), index};
}

std::vector<WholePort> wholePorts(const Netlist& netlist) {
  llvm::StringMap<size_t> positions;
  if (netlist.sourceNames) {
    for (const std::string& name : netlist.sourceNames->portOrder)
      positions.try_emplace(name, positions.size());
  }
  const std::vector<WholePort> scalars = scalarPorts(netlist);
  // The source may have a scalar whose name only looks like a bit's.
  const auto bitOf = [&](const WholePort& port) {
    return positions.count(port.name) != 0 ? std::nullopt : asBusBit(port.name);
  };
  llvm::StringMap<std::vector<IndexedBit>> bitsOfBus;
  for (const WholePort& port : scalars) {
    if (const auto bit = bitOf(port))
      bitsOfBus[bit->bus].push_back({bit->index, port.direction, port.bits[0]});
  }
  for (const WholePort& port : scalars) bitsOfBus.erase(port.name);

  std::vector<WholePort> ports;
  llvm::StringSet<> buses;
  for (const WholePort& port : scalars) {
    const auto bit = bitOf(port);
    if (const auto found = bit ? bitsOfBus.find(bit->bus) : bitsOfBus.end();
        found != bitsOfBus.end()) {
      if (auto bus =
              busOfBits(bit->bus, std::move(found->second), positions.count(bit->bus) != 0)) {
        buses.insert(bus->name);
        ports.push_back(std::move(*bus));
      }
      bitsOfBus.erase(found);
    }
    if (!bit || !buses.contains(bit->bus)) ports.push_back(port);
  }
  const auto positionOf = [&](const WholePort& port) {
    const auto found = positions.find(port.name);
    return found == positions.end() ? SIZE_MAX : found->second;
  };
  llvm::stable_sort(
      ports, [&](const WholePort& a, const WholePort& b) { return positionOf(a) < positionOf(b); });
  return ports;
}

}  // namespace fabc
