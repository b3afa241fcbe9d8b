#include "compiler/bitstream/decoder.h"
#include "compiler/ir/physical/block_graph.h"

namespace fabc {

Cell Decoder::hardOutput(CellId hard, int bit) const {
  return {.kind = CellKind::HardOutput,
          .bit = bit,
          .inputs = {hard},
          .primitive = netlist_.cells[hard].primitive};
}

Cell Decoder::readRegister(const HardSettings& settings, int number, CellId data) {
  const NodeId where = device_.pins[settings.site].outputs[0];
  return {.kind = CellKind::FlipFlop,
          .name = nameAt({Symbol::Kind::FlipFlop, settings.site, number}, where),
          .inputs = {data, networkChoice(settings.clock(MultiplierType::kClock), where)}};
}

CellId Decoder::hardCellAt(const HardSettings& settings, int mode, int slot) {
  CellId& known = hardCells_[{settings.site, slot}];
  if (known.valid()) return known;
  const SitePins& pins = device_.pins[settings.site];
  const bool hasRegisters = settings.registers() > 0;
  Cell hard{.kind = CellKind::Hard,
            .name = nameAt({Symbol::Kind::Block, settings.site, slot}, pins.outputs[0]),
            .primitive = readPrimitive(settings, mode, slot, configuration_)};
  const Primitive& primitive = *hard.primitive;
  hard.inputs.resize(primitive.inputs);
  const auto netOn = [&](int port, int bit) {
    switch (primitive.ports[port].role) {
      case HardPort::Role::Clock: return networkChoice(settings.clock(port), pins.outputs[0]);
      case HardPort::Role::Setting: return constant(isOn(settings.bit(port, bit)));
      case HardPort::Role::Input:
      case HardPort::Role::Output: break;
    }
    const int pin = sitePin(settings.type, primitive, slot, port, bit);
    const CellId net = cellOn(pins.inputs[pin]);
    if (!hasRegisters || !isOn(settings.registered(pin))) return net;
    return netlist_.cells.add(readRegister(settings, pin, net));
  };
  for (int port = 0; port < std::ssize(primitive.ports); ++port) {
    const HardPort& bits = primitive.ports[port];
    for (int bit = 0; bits.role != HardPort::Role::Output && bit < bits.width; ++bit)
      hard.inputs[bits.first + bit] = netOn(port, bit);
  }
  return known = netlist_.cells.add(std::move(hard));
}

Cell Decoder::readHardOutput(NodeId pin) {
  const SiteId site = device_.siteOf(pin);
  const HardSettings settings{site, plan_.blockAt(site)};
  const BlockType& type = settings.type;
  const std::optional<int> mode = readMode(settings, configuration_);
  if (!mode) refuse(pin, "sets a mode that the block does not have");
  const auto number = static_cast<int>(pin.index() - device_.pins[site].outputs[0].index());
  int port = 0;
  while (type.ports[port].role != HardPort::Role::Output ||
         number >= type.ports[port].first + type.ports[port].width)
    ++port;
  // Each mode halves the width.
  const int width = type.ports[port].width >> *mode;
  const int offset = number - type.ports[port].first;
  if (offset / width >= type.slots(*mode))
    refuse(pin, "reads a pin that the block's mode leaves out");
  const CellId hard = hardCellAt(settings, *mode, offset / width);
  Cell output =
      hardOutput(hard, netlist_.cells[hard].primitive->ports[port].first + offset % width);
  const int flipFlop = settings.registerOfOutput(number);
  if (settings.registers() == 0 || !isOn(settings.registered(flipFlop))) return output;
  return readRegister(settings, flipFlop, netlist_.cells.add(std::move(output)));
}

}  // namespace fabc
