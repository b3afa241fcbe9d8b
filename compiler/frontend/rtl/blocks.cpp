#include "compiler/frontend/rtl/blocks.h"

namespace fabc::rtl {
namespace {

bool isOutput(const HardPort& port) { return port.role == HardPort::Role::Output; }

const std::string& nameOf(const Primitive& block) { return block.as<UserBlock>()->name; }

const HardPort& portCalled(const Primitive& block, const std::string& name, SourceLoc loc) {
  const HardPort* port = findNamed(block.ports, name);
  if (port == nullptr)
    fail(Code::UnknownName, loc, "the fabric's block ", quote(nameOf(block)), " has no port ",
         quote(name), suggestOrList(name, namesOf(block.ports)));
  return *port;
}

}  // namespace

std::string_view sourceName(std::string_view type) {
  llvm::StringRef name = type;
  if (name.startswith("$")) name = name.split('\\').second.split('\\').first;
  return name.split('$').first;
}

void checkModel(const Module& module, const Primitive& block) {
  for (const Wire& wire : module.wires) {
    if (wire.direction == Direction::None) continue;
    const HardPort& port = portCalled(block, wire.name, wire.loc);
    if (wire.direction != (isOutput(port) ? Direction::Output : Direction::Input) ||
        std::ssize(wire.bits) != port.width) {
      fail(Code::WrongWidth, wire.loc, "port ", quote(wire.name), " of the fabric's block ",
           quote(nameOf(block)), " is an ", isOutput(port) ? "output" : "input", " of ",
           counted(port.width, "bit"));
    }
  }
  for (const HardPort& port : block.ports) {
    const Wire* wire = findNamed(module.wires, port.name);
    if (wire == nullptr || wire->direction == Direction::None)
      fail(Code::Missing, module.loc, "module ", quote(nameOf(block)), " lacks port ",
           quote(port.name), " of the fabric's block of that name");
  }
}

void addBlock(const WordCell& cell, const PrimitiveRef& block, const Signal& nets,
              InstanceId parent, FlatDesign& design, Diagnostics& diagnostics) {
  if (!cell.parameters.empty() || cell.type.starts_with("$paramod"))
    fail(Code::UnsupportedCell, cell.loc, quote(nameOf(*block)),
         " is a block of the fabric, and takes no parameters; its settings are ports");
  Op op{.kind = OpKind::Block,
        .in = {Signal(block->inputs, kZero)},
        .out = design.body.newNets(block->outputs, cell.loc),
        .loc = cell.loc,
        .detail = static_cast<uint32_t>(design.blocks.size()),
        .keep = cell.keep ? Keep::Always : Keep::No,
        .instance = parent};
  for (const WordCell::Field& pin : cell.pins) {
    const HardPort& port = portCalled(*block, pin.name, cell.loc);
    if (!pin.bits.empty() && std::ssize(pin.bits) != port.width)
      fail(Code::WrongWidth, cell.loc, "pin ", quote(pin.name), " of ", quote(cell.name), " has ",
           counted(port.width, "bit"), ", and is given ", pin.bits.size());
    for (size_t i = 0; i < pin.bits.size(); ++i)
      (isOutput(port) ? op.out : op.in[0])[port.first + i] = nets[pin.bits[i]];
  }
  for (const HardPort& port : block->ports) {
    const WordCell::Field* pin = findNamed(cell.pins, port.name);
    if (!isOutput(port) && (pin == nullptr || pin->bits.empty()))
      diagnostics.report({Code::YosysWarning, cell.loc, "pin ", quote(port.name), " of ",
                          quote(cell.name), " is not connected, so it reads as 0"});
  }
  design.blocks.push_back({(parent.valid() ? design.instances[parent] : "") + cell.name, block});
  design.body.ops.push_back(std::move(op));
}

}  // namespace fabc::rtl
