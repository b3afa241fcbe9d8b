#include "compiler/fabric/generate/block_text.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/fabric/generate/field_text.h"

namespace fabc {
namespace {

using spell::field;

std::string stringText(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') literal += '\\';
    literal += letter;
  }
  return literal + '"';
}

std::string heldText(const BlockType& block, const RamType& ram) {
  return concat("  ram ", block.name, " {\n", field("words", ram.words), field("width", ram.width),
                field("narrowest", ram.width >> (ram.modes - 1)), field("ports", ram.ports),
                field("byte", ram.lane));
}

std::string heldText(const BlockType& block, const MultiplierType& multiplier) {
  return concat("  multiplier ", block.name, " {\n", field("width", multiplier.width),
                field("narrowest", multiplier.width >> (multiplier.modes() - 1)),
                field("registers", multiplier.registers ? "true" : "false"),
                field("delay", spell::times(multiplier.delays)));
}

/// Names are in quotes, as a port may be named like a word of the language.
std::string portText(const BlockType& block, int number) {
  const HardPort& port = block.ports[number];
  std::string text =
      concat("    ", portKeys()[static_cast<size_t>(port.role)], ' ', stringText(port.name), " { ");
  if (port.role != HardPort::Role::Clock) text += concat("width = ", port.width, "; ");
  if (port.clock != HardPort::kNone)
    text += concat("clock = ", stringText(block.ports[port.clock].name), "; ");
  std::vector<std::string> followed;
  std::vector<double> delays;
  for (const int input : port.follows) {
    followed.push_back(stringText(block.ports[input].name));
    delays.push_back(block.delay(0, input, number));
  }
  if (port.role == HardPort::Role::Output) text += "follows = " + spell::list(followed) + "; ";
  if (!delays.empty()) text += "delay = " + spell::times(delays) + "; ";
  return text + "}\n";
}

std::string heldText(const BlockType& block, const UserType& user) {
  std::string text = concat("  block ", block.name, " {\n");
  for (int port = 0; port < std::ssize(block.ports); ++port) text += portText(block, port);
  text += field("activity", spell::percent(user.activity * 100)) + "    model = [\n";
  const llvm::StringRef model = user.primitive->as<UserBlock>()->model;
  for (const llvm::StringRef line : llvm::split(model.drop_back(), '\n'))
    text += concat("      ", stringText(line), ",\n");
  return text + "    ];\n";
}

std::string placesText(const BlockPlaces& places) {
  std::string text;
  if (places.column > 0) text += field("column", places.column);
  if (places.every > 0) text += field("every", places.every);
  std::vector<std::string> tiles;
  for (const BlockPlaces::Spot& spot : places.spots)
    tiles.push_back(concat('(', spot.tile.x, ", ", spot.tile.y, ')'));
  if (!tiles.empty()) text += field("at", spell::list(tiles));
  return text + field("fc_in", spell::percent(places.fcIn)) +
         field("fc_out", spell::percent(places.fcOut));
}

}  // namespace

const std::vector<std::string>& portKeys() {
  static const std::vector<std::string> kKeys{"input", "clock", "setting", "output"};
  return kKeys;
}

std::string blockText(const BlockType& block, const BlockPlaces& places) {
  return concat(
      std::visit([&](const auto& held) { return heldText(block, held); }, block.holds),
      field("height", block.height), placesText(places), field("setup", spell::time(block.setup)),
      field("clock_to_q", spell::time(block.clockToQ)), field("area", block.area),
      field("energy_pj", block.energy / kFjPerPj), field("leakage_nw", block.leakage), "  }\n");
}

}  // namespace fabc
