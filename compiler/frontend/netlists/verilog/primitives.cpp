#include "compiler/frontend/netlists/verilog/primitives.h"

namespace fabc::verilog {
namespace {

/// The parameter that is the width of a port, or else nothing.
llvm::StringRef widthOfPort(llvm::StringRef type, llvm::StringRef port) {
  if (!type.endswith("_ram")) return port == "a" || port == "b" || port == "sumout" ? "WIDTH" : "";
  if (port.startswith("addr")) return "ADDR_WIDTH";
  return port.startswith("data") || port.startswith("out") ? "DATA_WIDTH" : "";
}

/// Our primitives declare each port in their header, before a comma or the closing bracket.
std::vector<llvm::StringRef> portsOf(const Tokens& tokens, const Outline::Module& primitive) {
  std::vector<llvm::StringRef> ports;
  size_t mark = tokens.closerOf(primitive.at + 2) + 1;
  do {
    mark = tokens.find(mark + 1, {","});
    ports.push_back(tokens[mark - 1].text);
  } while (tokens[mark].is(","));
  return ports;
}

std::string parametersFor(const Tokens& tokens, const Outline::Instance& instance,
                          std::span<const llvm::StringRef> ports) {
  std::map<llvm::StringRef, std::vector<std::string>> signals;
  size_t position = 0;
  for (size_t mark = instance.ports; tokens[mark].isAny({"(", ","}); ++position) {
    const size_t next = tokens.find(mark + 1, {","});
    const bool isNamed = tokens[mark + 1].is(".");
    const llvm::StringRef port =
        isNamed ? tokens[mark + 2].text : (position < ports.size() ? ports[position] : "");
    const size_t open = isNamed ? mark + 3 : mark;
    const std::string signal = tokens.textBetween(open, isNamed ? next - 1 : next);
    // A number with no size would count as 32 bits.
    const bool isUnsized = tokens[open + 1].kind == Token::Kind::Number &&
                           (tokens[open + 1].text[0] == '\'' || signal.find('\'') == signal.npos);
    const llvm::StringRef width = widthOfPort(instance.type, port);
    if (!width.empty() && !signal.empty() && !isUnsized)
      signals[width].push_back(concat('(', signal, ')'));
    mark = next;
  }
  std::vector<std::string> parameters;
  // Yosys 0.23 gives a lone part-select the width of its whole wire, so each is an operand.
  for (const auto& [width, list] : signals)
    parameters.push_back(concat('.', width.str(), "($bits(", join(list, "|"), "|1'b0))"));
  return parameters.empty() ? "" : concat(" #(", join(parameters, ", "), ')');
}

}  // namespace

void sizePrimitives(VerilogDesign& design) {
  const Tokens& tokens = design.tokens;
  for (const Outline::Module& module : design.outline.modules) {
    for (const Outline::Instance& instance : module.instances) {
      const Outline::Module* type = design.outline.find(instance.type);
      const bool isPlainAndAlone =
          instance.ports == instance.at + 2 && tokens[tokens.closerOf(instance.ports) + 1].is(";");
      if (type == nullptr || design.unitAt(type->at).file->onDisk || type->isEmpty ||
          !isPlainAndAlone || design.outline.defparamTargets.contains(instance.name))
        continue;
      design.copies.insertAfter(tokens[instance.at],
                                parametersFor(tokens, instance, portsOf(tokens, *type)));
    }
  }
}

}  // namespace fabc::verilog
