#include "tests/unit/tiling/hard_designs.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <bit>

#include "compiler/support/text.h"

namespace fabc::test {
namespace {

CellId addPort(Netlist& netlist) {
  return netlist.cells.add({.kind = CellKind::Input, .name = concat('i', netlist.cells.size())});
}

void expose(Netlist& netlist, CellId hard, int bit) {
  netlist.outputs.push_back(
      {.name = concat('o', netlist.outputs.size()), .driver = CellId(hard.index() + 1 + bit)});
}

class RandomCells {
 public:
  explicit RandomCells(Random& random) : random_(random) {
    for (int i = 0; i < kInputs; ++i) addPort(netlist_);
    for (const bool value : {false, true}) netlist_.addLut({}, TruthTable(0, value));
  }

  /// Each writer has a place of its own, or that of the one before. Where that leaves the RAM no
  /// port, the readers take the writers' places.
  void addMemory(int ramPorts) {
    Memory memory{static_cast<uint32_t>(random_.between(1, 40)), random_.between(1, 11)};
    memory.addressBits =
        std::max<int>(std::bit_width(memory.words - 1) + random_.between(-1, 2), 0);
    memory.lane = random_.between(1, memory.width);
    for (size_t i = 0; i < size_t{memory.words} * memory.width; ++i)
      memory.contents.push_back(oneIn(2));
    std::vector<Place> places;
    const auto add = [&](const Place& place, bool reads, bool writes) {
      memory.accesses.push_back({reads, writes, reads && oneIn(2), place.edge});
      places.push_back(place);
    };
    const int writePlaces = random_.between(0, ramPorts);
    for (int i = 0; i < writePlaces; ++i) {
      const Place place = randomPlace(memory.addressBits);
      do add(place, oneIn(2), true);
      while (oneIn(4));
    }
    for (int i = random_.between(1, 3); i > 0; --i) {
      const bool shares = writePlaces == ramPorts || (!places.empty() && oneIn(3));
      add(shares ? Place(places[random_.below(places.size())]) : randomPlace(memory.addressBits),
          true, false);
    }
    const PrimitiveRef primitive = makePrimitive(memory);
    CellList pins;
    for (size_t i = 0; i < places.size(); ++i) {
      pins.push_back(maybeThroughWire(places[i].clock));
      for (const CellId bit : places[i].address) pins.push_back(maybeThroughWire(bit));
      const size_t end = i + 1 < places.size()
                             ? primitive->ports[Memory::port(i + 1, Memory::kClock)].first
                             : primitive->inputs;
      while (pins.size() < end) pins.push_back(anyNet());
    }
    addCell(primitive, pins, primitive->outputs);
  }

  void addProduct() {
    const PrimitiveRef primitive =
        makePrimitive(Product{random_.between(1, 26), random_.between(1, 26), oneIn(2), oneIn(2)});
    CellList pins;
    while (std::ssize(pins) < primitive->inputs) pins.push_back(anyNet());
    addCell(primitive, pins,
            oneIn(2) ? primitive->outputs : random_.between(1, primitive->outputs));
  }

  Netlist take() { return std::move(netlist_); }

 private:
  static constexpr int kInputs = 40;

  struct Place {
    CellId clock;
    Edge edge = Edge::Rising;
    CellList address;
  };

  bool oneIn(int cases) { return random_.below(cases) == 0; }
  /// No clock, and now and then a constant.
  CellId anyNet() { return CellId(random_.between(2, kInputs + 1)); }
  CellId maybeThroughWire(CellId net) {
    return oneIn(8) ? netlist_.addLut({net}, TruthTable::variable(1, 0)) : net;
  }

  /// Addresses have most bits in common, so that they often meet.
  Place randomPlace(int bits) {
    Place place{CellId(oneIn(4) ? 1 : 0), oneIn(5) ? Edge::Falling : Edge::Rising};
    for (int i = 0; i < bits; ++i) place.address.push_back(oneIn(4) ? anyNet() : CellId(2 + i));
    return place;
  }

  void addCell(const PrimitiveRef& primitive, const CellList& pins, int bits) {
    const CellId hard = netlist_.addHard(primitive, pins, concat("cell", netlist_.cells.size()));
    const bool skipsSome = oneIn(3);
    for (int bit = 0; bit < bits; ++bit) {
      if (!skipsSome || oneIn(2)) expose(netlist_, hard, bit);
    }
  }

  Random& random_;
  Netlist netlist_{.name = "cells"};
};

}  // namespace

FabricOutline outlineWith(RamType ram, int multiplierWidth, int multiplierModes, bool hasChains) {
  FabricOutline fabric{.name = "blocks"};
  fabric.blocks.push_back({.name = "ram", .holds = ram});
  fabric.blocks.push_back({.name = "multiplier",
                           .holds = MultiplierType{multiplierWidth, false,
                                                   std::vector<double>(multiplierModes, 1000)}});
  if (hasChains) fabric.cluster.carry = CarryType();
  return fabric;
}

FabricOutline randomOutline(Random& random) {
  RamType ram{1U << random.between(1, 4), random.between(1, 9)};
  ram.modes = random.between(1, std::bit_width(static_cast<unsigned>(ram.width)));
  ram.ports = random.between(1, 2);
  ram.lane = random.between(0, ram.width);
  const int modes = random.between(1, 3);
  const int width = random.between(2, 5) << (modes - 1);
  FabricOutline fabric = outlineWith(ram, width, modes, random.below(2) == 0);
  fabric.cluster.loadEnable = random.below(2) == 0;
  return fabric;
}

NetlistRef loneCell(const PrimitiveRef& primitive) {
  Netlist netlist{.name = "lone"};
  CellList pins;
  for (const HardPort& port : primitive->ports) {
    for (int bit = 0; port.role != HardPort::Role::Output && bit < port.width; ++bit)
      pins.push_back(port.role == HardPort::Role::Clock && !pins.empty() ? pins[0]
                                                                         : addPort(netlist));
  }
  const CellId hard = netlist.addHard(primitive, pins, "cell");
  for (int bit = 0; bit < primitive->outputs; ++bit) expose(netlist, hard, bit);
  return std::make_shared<const Netlist>(std::move(netlist));
}

NetlistRef randomHardCells(int ramPorts, Random& random) {
  RandomCells cells(random);
  for (int i = 0; i < 3; ++i) cells.addMemory(ramPorts);
  for (int i = 0; i < 2; ++i) cells.addProduct();
  return std::make_shared<const Netlist>(cells.take());
}

HardReference::HardReference(const Netlist& netlist) : netlist_(netlist) {
  for (const Cell& cell : netlist.cells) {
    const auto* memory = cell.isHard() ? cell.primitive->as<Memory>() : nullptr;
    values_.add(cell.isLut() && cell.function.is(true));
    contents_.add(memory != nullptr ? memory->contents : std::vector<bool>());
    outputs_.add(std::vector<bool>(memory != nullptr ? cell.primitive->outputs : 0));
  }
}

CellId HardReference::driverOf(CellId net) const {
  return netlist_.cells[net].isWire() ? netlist_.cells[net].inputs[0] : net;
}

uint64_t HardReference::valueOn(const Cell& hard, int port) const {
  uint64_t value = 0;
  for (const CellId net : llvm::reverse(hard.netsOn(port)))
    value = 2 * value + (values_[driverOf(net)] ? 1 : 0);
  return value;
}

void HardReference::clock(CellId hard, CellId changed) {
  const Cell& cell = netlist_.cells[hard];
  const Memory& memory = *cell.primitive->as<Memory>();
  const std::vector<bool> before = contents_[hard];
  for (const bool isReading : {false, true}) {
    for (size_t i = 0; i < memory.accesses.size(); ++i) {
      const auto value = [&](Memory::Part part) { return valueOn(cell, Memory::port(i, part)); };
      if (driverOf(cell.netsOn(Memory::port(i, Memory::kClock))[0]) != changed ||
          values_[changed] != (memory.accesses[i].edge == Edge::Rising))
        continue;
      const bool exists = value(Memory::kAddress) < memory.words;
      for (int bit = 0; bit < memory.width; ++bit) {
        const size_t at = value(Memory::kAddress) * memory.width + bit;
        if (!isReading && exists &&
            ((value(Memory::kWriteEnables) >> (bit / memory.lane)) & 1) != 0)
          contents_[hard][at] = ((value(Memory::kData) >> bit) & 1) != 0;
        if (isReading && value(Memory::kReadEnable) != 0) {
          outputs_[hard][cell.primitive->ports[Memory::port(i, Memory::kOut)].first + bit] =
              exists && (memory.accesses[i].showsNew ? contents_[hard] : before)[at];
        }
      }
    }
  }
}

bool HardReference::productBit(const Cell& hard, int bit) const {
  const Product& product = *hard.primitive->as<Product>();
  const auto operand = [&](int port, int width, bool isSigned) {
    const uint64_t value = valueOn(hard, port);
    return isSigned && (value >> (width - 1)) != 0 ? value - (uint64_t{1} << width) : value;
  };
  const uint64_t whole = operand(Product::kA, product.widthA, product.signedA) *
                         operand(Product::kB, product.widthB, product.signedB);
  return ((whole >> bit) & 1) != 0;
}

std::string HardReference::step(const std::vector<bool>& inputs) {
  CellId changed;
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (i < 2 && values_[CellId(i)] != inputs[i]) changed = CellId(i);
    values_[CellId(i)] = inputs[i];
  }
  for (const CellId id : netlist_.cells.ids()) {
    if (changed.valid() && !outputs_[id].empty()) clock(id, changed);
  }
  std::string shown;
  for (const OutputPort& port : llvm::reverse(netlist_.outputs)) {
    const Cell& output = netlist_.cells[port.driver];
    const CellId hard = output.inputs[0];
    const bool value = outputs_[hard].empty() ? productBit(netlist_.cells[hard], output.bit)
                                              : static_cast<bool>(outputs_[hard][output.bit]);
    shown += value ? '1' : '0';
  }
  return shown;
}

}  // namespace fabc::test
