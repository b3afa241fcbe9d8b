#include "backends/fabric_verilog/preloaded.h"

#include <llvm/ADT/STLExtras.h>

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/module_text.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kPreloaded =
#include "backends/fabric_verilog/preloaded.inc"
    ;

/// In ps: time enough for the simulated delays to run out.
constexpr int kPowerOnReset = 100;

/// Starts the wrapper's own names, and no port's.
std::string ownPrefix(const DesignPorts& ports) {
  std::string prefix = "fabric_";
  const auto clashes = [&](const DesignPort& port) {
    return port.identifier.compare(1, prefix.size(), prefix) == 0;
  };
  while (llvm::any_of(ports.inputs, clashes) || llvm::any_of(ports.outputs, clashes)) prefix += '_';
  return prefix;
}

/// Tools limit the length of one literal.
std::string bitstreamLiterals(const Bitstream& bitstream) {
  constexpr uint64_t kLineBits = 256;
  std::vector<std::string> lines;
  for (uint64_t first = 0; first < bitstream.bitCount(); first += kLineBits) {
    const uint64_t width = std::min(kLineBits, bitstream.bitCount() - first);
    std::string digits;
    for (uint64_t bit = 0; bit < width; bit += 4) {
      const auto digitBits = static_cast<uint32_t>(std::min<uint64_t>(4, width - bit));
      digits += "0123456789abcdef"[bitstream.read({first + bit, digitBits})];
    }
    lines.push_back(concat("    ", width, "'h", std::string(digits.rbegin(), digits.rend())));
  }
  std::reverse(lines.begin(), lines.end());
  return join(lines, ",\n");
}

std::string parasitics(const DesignPorts& ports, const ConfigPort& port, size_t pads,
                       const std::string& own) {
  std::vector<std::string> padInputs(pads, "1'b0");
  std::vector<std::string> unused{own + "out", own + "oe"};
  for (const DesignPort& input : ports.inputs)
    (input.pad ? padInputs[*input.pad] : unused.emplace_back()) = input.identifier;
  std::string text = statementText(concat("assign ", own, "in = ", concatenation(padInputs)));
  for (const DesignPort& output : ports.outputs) {
    if (output.role == OutputPort::Role::Enable) continue;
    std::string value = verilogSlice(own + "out", *output.pad, 1);
    if (output.role == OutputPort::Role::TriState)
      value = concat(own, "oe[", *output.pad, "] ? ", value, " : 1'bz");
    text += concat("  assign ", output.identifier, "= ", value, ";\n");
  }

  std::vector<std::string> connections = port.idleConnections(own + "unused_scan");
  if (port.isScan()) text += concat("  wire ", own, "unused_scan;\n");
  connections.insert(connections.end(),
                     {connect("reset", own + "reset"), connect("pad_in", own + "in"),
                      connect("pad_out", own + "out"), connect("pad_oe", own + "oe")});
  return concat(text, statementText(concat("wire ", own, "unused = &", concatenation(unused))),
                '\n',
                instanceText(concat("fabric #(.PRELOADED(1'b1), .BITSTREAM(", own, "bitstream))"),
                             own + "core", connections));
}

}  // namespace

std::string preloadedModuleName(std::string_view design) {
  return verilogIdentifier(concat(design, "_preloaded"));
}

std::string preloadedText(std::string_view design, const DesignPorts& ports,
                          const Bitstream& bitstream, const ConfigPort& port, size_t pads) {
  std::vector<std::string> declarations;
  for (const DesignPort& input : ports.inputs) {
    declarations.push_back(input.otherWay ? "inout  wire " + input.identifier
                                          : inputPort(input.identifier));
  }
  for (const DesignPort& output : ports.outputs) {
    if (output.role != OutputPort::Role::Enable && !output.otherWay)
      declarations.push_back(outputPort(output.identifier));
  }
  const std::string own = ownPrefix(ports);
  return fillTemplate(kPreloaded, {{"DESIGN", verilogInertText(design)},
                                   {"MODULE", preloadedModuleName(design)},
                                   {"PORTS", join(declarations, ",\n    ")},
                                   {"OWN", own},
                                   {"BIT_TOP", concat(bitstream.bitCount() - 1)},
                                   {"BITSTREAM", bitstreamLiterals(bitstream)},
                                   {"POWER_ON", concat(kPowerOnReset)},
                                   {"PAD_TOP", concat(pads - 1)},
                                   {"WIRING", parasitics(ports, port, pads, own)}});
}

}  // namespace fabc
