#include "compiler/ir/device/block_types.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace fabc {
namespace {

HardPort settingPort(std::string name, int width) {
  return {std::move(name), HardPort::Role::Setting, width};
}

int modeBits(int modes) { return std::bit_width(static_cast<unsigned>(modes - 1)); }

std::vector<HardPort> portsOf(const RamType& ram) {
  Memory widest = ram.shape(0);
  widest.addressBits += ram.modes - 1;
  std::vector<HardPort> ports = makePrimitive(std::move(widest))->ports;
  ports.push_back(settingPort("mode", modeBits(ram.modes)));
  ports.push_back(settingPort("falling_edge", ram.ports));
  ports.push_back(settingPort("contents", static_cast<int>(ram.words) * ram.width));
  return ports;
}

std::vector<HardPort> portsOf(const MultiplierType& multiplier) {
  std::vector<HardPort> ports = makePrimitive(Product{multiplier.width, multiplier.width})->ports;
  const int registers = multiplier.registers ? multiplier.width : 0;
  ports.push_back({"clock", HardPort::Role::Clock, multiplier.registers ? 1 : 0});
  ports.push_back(settingPort("mode", modeBits(multiplier.modes())));
  ports.push_back(settingPort("signed_a", 1 << (multiplier.modes() - 1)));
  ports.push_back(settingPort("signed_b", 1 << (multiplier.modes() - 1)));
  ports.push_back(settingPort("registered_a", registers));
  ports.push_back(settingPort("registered_b", registers));
  ports.push_back(settingPort("registered_out", 2 * registers));
  return ports;
}

std::vector<HardPort> portsOf(const UserType& user) { return user.primitive->ports; }

std::optional<int> modeOf(const RamType& ram, const Primitive& primitive) {
  const auto* memory = primitive.as<Memory>();
  if (memory == nullptr || std::ssize(memory->accesses) != ram.ports) return std::nullopt;
  for (const Memory::Access& access : memory->accesses) {
    if (!access.reads || !access.writes || access.showsNew) return std::nullopt;
  }
  for (int mode = 0; mode < ram.modes; ++mode) {
    const Memory shape = ram.shape(mode);
    if (memory->words == shape.words && memory->width == shape.width &&
        memory->addressBits == shape.addressBits && memory->lane == shape.lane)
      return mode;
  }
  return std::nullopt;
}

std::optional<int> modeOf(const MultiplierType& multiplier, const Primitive& primitive) {
  const auto* product = primitive.as<Product>();
  for (int mode = 0; product != nullptr && mode < multiplier.modes(); ++mode) {
    if (product->widthA == multiplier.width >> mode && product->widthB == product->widthA)
      return mode;
  }
  return std::nullopt;
}

std::optional<int> modeOf(const UserType& user, const Primitive& primitive) {
  return *user.primitive == primitive ? std::optional(0) : std::nullopt;
}

}  // namespace

Memory RamType::shape(int mode) const {
  const int bits = width >> mode;
  return {.words = words << mode,
          .width = bits,
          .addressBits = std::countr_zero(words) + mode,
          .lane = lane > 0 ? std::min(lane, bits) : bits,
          .accesses = std::vector<Memory::Access>(ports)};
}

int BlockType::bitsOf(HardPort::Role role) const {
  int bits = 0;
  for (const HardPort& port : ports) bits += port.role == role ? port.width : 0;
  return bits;
}

std::optional<int> BlockType::modeFor(const Primitive& primitive) const {
  return std::visit([&](const auto& type) { return modeOf(type, primitive); }, holds);
}

double BlockType::delay(int mode, int from, int to) const {
  if (const auto* multiplier = as<MultiplierType>()) return multiplier->delays[mode];
  for (const UserType::Arc& arc : as<UserType>()->arcs) {
    if (arc.from == from && arc.to == to) return arc.delay;
  }
  return 0;
}

std::vector<HardPort> sitePorts(const BlockType& type) {
  std::vector<HardPort> ports =
      std::visit([](const auto& held) { return portsOf(held); }, type.holds);
  std::array<int, static_cast<size_t>(HardPort::Role::Output) + 1> counts{};
  for (HardPort& port : ports) {
    int& count = counts[static_cast<size_t>(port.role)];
    port.first = std::exchange(count, count + port.width);
  }
  return ports;
}

}  // namespace fabc
