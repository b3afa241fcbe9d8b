#include "compiler/ir/netlist/primitive.h"

#include <utility>

#include "compiler/support/text.h"

namespace fabc {
namespace {

PrimitiveRef withPorts(Primitive primitive, std::vector<HardPort> ports) {
  std::vector<bool> isFollowed(ports.size(), false);
  for (const HardPort& port : ports) {
    for (const int input : port.follows) isFollowed[input] = true;
  }
  const auto number = [&](int& count, auto belongs) {
    for (size_t i = 0; i < ports.size(); ++i) {
      if (belongs(i)) ports[i].first = std::exchange(count, count + ports[i].width);
    }
  };
  const auto isOutput = [&](size_t i) { return ports[i].role == HardPort::Role::Output; };
  number(primitive.outputs, isOutput);
  number(primitive.inputs, [&](size_t i) { return !isOutput(i) && isFollowed[i]; });
  primitive.followedInputs = primitive.inputs;
  number(primitive.inputs, [&](size_t i) { return !isOutput(i) && !isFollowed[i]; });
  primitive.ports = std::move(ports);
  return std::make_shared<const Primitive>(std::move(primitive));
}

}  // namespace

int Primitive::portOfOutput(int bit) const {
  int port = 0;
  while (ports[port].role != HardPort::Role::Output || bit >= ports[port].first + ports[port].width)
    ++port;
  return port;
}

const PrimitiveRef& adderPrimitive() {
  static const PrimitiveRef adder = withPorts(
      {Adder()}, {{"a"},
                  {"b"},
                  {"cin"},
                  {.name = "sum", .role = HardPort::Role::Output, .follows = {0, 1, 2}},
                  {.name = "cout", .role = HardPort::Role::Output, .follows = {0, 1, 2}}});
  return adder;
}

PrimitiveRef makePrimitive(Memory memory) {
  std::vector<HardPort> ports;
  for (size_t i = 0; i < memory.accesses.size(); ++i) {
    const Memory::Access& access = memory.accesses[i];
    const auto add = [&](std::string_view name, HardPort::Role role, int width) {
      ports.push_back({concat(name, i), role, width, Memory::port(i, Memory::kClock)});
    };
    ports.push_back({concat("clock", i), HardPort::Role::Clock});
    add("address", HardPort::Role::Input, memory.addressBits);
    add("read", HardPort::Role::Input, access.reads ? 1 : 0);
    add("write", HardPort::Role::Input, access.writes ? memory.lanes() : 0);
    add("data", HardPort::Role::Input, access.writes ? memory.width : 0);
    add("out", HardPort::Role::Output, access.reads ? memory.width : 0);
  }
  memory.contents.resize(size_t{memory.words} * memory.width);
  return withPorts({std::move(memory)}, std::move(ports));
}

PrimitiveRef makePrimitive(Product product) {
  return withPorts({product}, {{.name = "a", .width = product.widthA},
                               {.name = "b", .width = product.widthB},
                               {.name = "out",
                                .role = HardPort::Role::Output,
                                .width = product.widthA + product.widthB,
                                .follows = {Product::kA, Product::kB}}});
}

PrimitiveRef makePrimitive(UserBlock block, std::vector<HardPort> ports) {
  return withPorts({std::move(block)}, std::move(ports));
}

std::string describe(const Primitive& primitive) {
  if (const auto* memory = primitive.as<Memory>())
    return concat("a memory of ", memory->words, " x ", memory->width);
  if (const auto* product = primitive.as<Product>())
    return concat("a product of ", product->widthA, " x ", product->widthB, " bits");
  if (const auto* block = primitive.as<UserBlock>()) return concat("a block ", quote(block->name));
  return "an adder";
}

}  // namespace fabc
