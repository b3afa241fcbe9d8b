#include "compiler/ir/netlist/ports.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include <algorithm>

#include "compiler/support/text.h"

namespace fabc {
namespace {

struct IndexedBit {
  int index = 0;
  bool isOutput = false;
  CellId net;
};

std::vector<WholePort> scalarPorts(const Netlist& netlist) {
  std::vector<WholePort> ports;
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].kind == CellKind::Input)
      ports.push_back({.name = netlist.cells[id].name, .bits = {id}});
  }
  for (const OutputPort& port : netlist.outputs)
    ports.push_back({.name = port.name, .isOutput = true, .bits = {port.driver}});
  return ports;
}

std::optional<WholePort> busOfBits(llvm::StringRef name, std::vector<IndexedBit> bits) {
  const auto byIndex = [](const IndexedBit& a, const IndexedBit& b) { return a.index < b.index; };
  // Bits in no order at all are taken for a bus that descends, as most do.
  const bool ascends = std::is_sorted(bits.rbegin(), bits.rend(), byIndex);
  if (!ascends) llvm::stable_sort(bits, byIndex);
  WholePort bus{name.str(), bits[0].isOutput, WholePort::Range{bits.back().index, bits[0].index}};
  int64_t expected = bits[0].index;
  for (const IndexedBit& bit : bits) {
    if (bit.index != expected || bit.isOutput != bus.isOutput) return std::nullopt;
    expected += ascends ? -1 : 1;
    bus.bits.push_back(bit.net);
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
      bitsOfBus[bit->bus].push_back({bit->index, port.isOutput, port.bits[0]});
  }
  for (const WholePort& port : scalars) bitsOfBus.erase(port.name);

  std::vector<WholePort> ports;
  llvm::StringSet<> buses;
  for (const WholePort& port : scalars) {
    const auto bit = bitOf(port);
    if (const auto found = bit ? bitsOfBus.find(bit->bus) : bitsOfBus.end();
        found != bitsOfBus.end()) {
      if (auto bus = busOfBits(bit->bus, std::move(found->second))) {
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
