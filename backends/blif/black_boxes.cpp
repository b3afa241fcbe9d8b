#include "backends/blif/black_boxes.h"

#include "backends/blif/blif_writer.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// The name tells all that the ports do not.
std::string blackBoxName(const Primitive& primitive) {
  if (const auto* block = primitive.as<UserBlock>()) return percentCoded(block->name, "#");
  if (const auto* product = primitive.as<Product>()) {
    return concat("product_", product->signedA ? 's' : 'u', product->widthA, '_',
                  product->signedB ? 's' : 'u', product->widthB);
  }
  const auto& memory = std::get<Memory>(primitive.what);
  std::string name = concat("memory_", memory.words, 'x', memory.width, "_a", memory.addressBits,
                            "_l", memory.lane);
  for (const Memory::Access& access : memory.accesses) {
    name += concat('_', access.reads ? "r" : "", access.writes ? "w" : "",
                   access.showsNew ? "n" : "", access.edge == Edge::Falling ? "f" : "");
  }
  return name;
}

std::string blackBoxPin(const HardPort& port, int bit) {
  return percentCoded(port.name, "#=") + (port.width > 1 ? concat('[', bit, ']') : "");
}

}  // namespace

BlackBoxes::BlackBoxes(const Netlist& netlist, const NetNames& names)
    : netlist_(netlist), names_(names), outputs_(hardOutputsOf(netlist)) {}

std::string BlackBoxes::instance(CellId hard) {
  const Cell& cell = netlist_.cells[hard];
  const auto* memory = cell.primitive->as<Memory>();
  if (memory != nullptr && llvm::is_contained(memory->contents, true)) {
    fail(Code::UnsupportedCell, cell.loc, "BLIF cannot hold the contents of the memory ",
         quote(cell.name), "; write Verilog instead");
  }
  const std::string model = blackBoxName(*cell.primitive);
  if (model == percentCoded(netlist_.name, "#"))
    fail(Code::Duplicate, cell.loc, "in BLIF, the design and this cell cannot both be ",
         quote(model));
  if (written_.insert(model).second) addModel(model, *cell.primitive);
  std::vector<std::string> outputs(cell.primitive->outputs);
  for (const CellId id : outputs_[hard]) outputs[netlist_.cells[id].bit] = names_.nets[id];
  std::string text = ".subckt " + model;
  for (const HardPort& port : cell.primitive->ports) {
    for (int bit = 0; bit < port.width; ++bit) {
      const std::string& net = port.role == HardPort::Role::Output
                                   ? outputs[port.first + bit]
                                   : names_.nets[cell.inputs[port.first + bit]];
      text += concat(" \\\n  ", blackBoxPin(port, bit), '=', net.empty() ? spareNet() : net);
    }
  }
  return blifLine(text);
}

void BlackBoxes::addModel(const std::string& name, const Primitive& primitive) {
  models_ += '\n' + blifLine(".model " + name);
  for (const HardPort& port : primitive.ports) {
    std::string pins = port.role == HardPort::Role::Output ? ".outputs" : ".inputs";
    for (int bit = 0; bit < port.width; ++bit) pins += ' ' + blackBoxPin(port, bit);
    if (port.width > 0) models_ += blifLine(pins);
  }
  models_ += ".blackbox\n.end\n";
}

/// ABC wants a net on every pin.
std::string BlackBoxes::spareNet() {
  if (takenNets_.empty()) {
    takenNets_.insert(names_.nets.begin(), names_.nets.end());
    takenNets_.insert(names_.outputs.begin(), names_.outputs.end());
  }
  std::string name;
  do name = concat("spare", spares_++);
  while (takenNets_.contains(name));
  return name;
}

}  // namespace fabc
