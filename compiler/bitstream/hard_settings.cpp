#include "compiler/bitstream/hard_settings.h"

namespace fabc {
namespace {

/// The user's blocks have only one mode.
std::optional<int> modePort(const BlockType& type) {
  if (const auto* ram = type.as<RamType>()) return ram->port(RamType::kMode);
  if (type.as<MultiplierType>() != nullptr) return MultiplierType::kMode;
  return std::nullopt;
}

}  // namespace

int HardSettings::registers() const {
  const auto* multiplier = type.as<MultiplierType>();
  return multiplier != nullptr && multiplier->registers
             ? registerOfOutput(type.bitsOf(HardPort::Role::Output))
             : 0;
}

void writeHardCell(const HardSettings& settings, int mode, int slot, const Netlist& netlist,
                   const Cell& hard, Configuration& configuration) {
  const BlockType& type = settings.type;
  const auto set = [&](int port, size_t index, bool value) {
    if (value) configuration.set(settings.bit(port, static_cast<int>(index)), 1);
  };
  if (const std::optional<int> port = modePort(type)) {
    for (int bit = 0; bit < type.ports[*port].width; ++bit)
      set(*port, bit, ((mode >> bit) & 1) != 0);
  }
  if (const auto* memory = hard.primitive->as<Memory>()) {
    const RamType& ram = *type.as<RamType>();
    for (size_t i = 0; i < memory->accesses.size(); ++i)
      set(ram.port(RamType::kFallingEdges), i, memory->accesses[i].edge == Edge::Falling);
    for (size_t i = 0; i < memory->contents.size(); ++i)
      set(ram.port(RamType::kContents), i, memory->contents[i]);
  }
  if (const auto* product = hard.primitive->as<Product>()) {
    set(MultiplierType::kSignedA, slot, product->signedA);
    set(MultiplierType::kSignedB, slot, product->signedB);
  }
  for (int port = 0; port < std::ssize(hard.primitive->ports); ++port) {
    if (hard.primitive->ports[port].role != HardPort::Role::Setting) continue;
    for (size_t bit = 0; const CellId constant : hard.netsOn(port))
      set(port, bit++, netlist.cells[constant].function.is(true));
  }
}

std::optional<int> readMode(const HardSettings& settings, const Configuration& configuration) {
  const BlockType& type = settings.type;
  const std::optional<int> port = modePort(type);
  if (!port) return 0;
  int mode = 0;
  for (int bit = 0; bit < type.ports[*port].width; ++bit)
    mode |= static_cast<int>(configuration[settings.bit(*port, bit)]) << bit;
  const auto* ram = type.as<RamType>();
  const int modes = ram != nullptr ? ram->modes : type.as<MultiplierType>()->modes();
  return mode < modes ? std::optional(mode) : std::nullopt;
}

PrimitiveRef readPrimitive(const HardSettings& settings, int mode, int slot,
                           const Configuration& configuration) {
  const auto isSet = [&](int port, int index) {
    return configuration[settings.bit(port, index)] != 0;
  };
  if (const auto* multiplier = settings.type.as<MultiplierType>()) {
    const int width = multiplier->width >> mode;
    return makePrimitive(Product{width, width, isSet(MultiplierType::kSignedA, slot),
                                 isSet(MultiplierType::kSignedB, slot)});
  }
  const auto* ram = settings.type.as<RamType>();
  if (ram == nullptr) return settings.type.as<UserType>()->primitive;
  Memory memory = ram->shape(mode);
  for (int i = 0; Memory::Access & access : memory.accesses)
    access.edge = isSet(ram->port(RamType::kFallingEdges), i++) ? Edge::Falling : Edge::Rising;
  const int contents = ram->port(RamType::kContents);
  for (int bit = 0; bit < static_cast<int>(memory.words) * memory.width; ++bit)
    memory.contents.push_back(isSet(contents, bit));
  return makePrimitive(std::move(memory));
}

}  // namespace fabc
