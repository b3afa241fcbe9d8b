#include "backends/fabric_verilog/testbench.h"

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/module_text.h"
#include "backends/fabric_verilog/preloaded.h"
#include "backends/fabric_verilog/source_model.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kTestbench =
#include "backends/fabric_verilog/testbench.inc"
    ;
constexpr std::string_view kLoadScan =
#include "backends/fabric_verilog/load_scan.inc"
    ;
constexpr std::string_view kLoadFrames =
#include "backends/fabric_verilog/load_frames.inc"
    ;

/// A line for each port that has a pad.
template <class Line>
std::string forEachPad(const std::vector<DesignPort>& ports, Line line) {
  std::string text;
  for (size_t i = 0; i < ports.size(); ++i) {
    if (!ports[i].pad) continue;
    text += concat(
        line(i, *ports[i].pad), ";  // the ",
        ports[i].name.empty() ? "implicit clock" : "port " + verilogInertText(ports[i].name), '\n');
  }
  return text;
}

std::string outputNames(const DesignPorts& ports) {
  std::string text;
  for (size_t i = 0; i < ports.outputs.size(); ++i)
    text += concat("      ", i, ": return \"", verilogInertText(ports.outputs[i].name), "\";\n");
  return text;
}

/// The outside drives a pin whenever the source lets go of it, so a fabric that does not let go
/// makes it unknown.
std::string sharedPin(const DesignPorts& ports, size_t output) {
  const std::optional<size_t> input = ports.outputs[output].otherWay;
  const std::string outside = verilogSlice("inputs", input.value_or(0), 1);
  const std::string pin = concat("pin", output);
  const std::string driven = verilogSlice("expected", output + 1, 1);
  return concat("  wire ", pin, " = ", driven, " ? 1'bz : ", outside, ";\n  assign actual[", output,
                "] = ", driven, " ? ", pin, " : ", pin, " !== ", outside, ";\n  assign actual[",
                output + 1, "] = ", driven, ";\n");
}

/// The source reads an `inout` as the wrapper does: its own value, while it drives the pin.
std::string preloadedInstance(std::string_view design, const DesignPorts& ports) {
  std::vector<std::string> connections;
  std::vector<std::string> seen;
  for (size_t i = 0; i < ports.inputs.size(); ++i) {
    const std::string outside = verilogSlice("inputs", i, 1);
    const std::optional<size_t> output = ports.inputs[i].otherWay;
    connections.push_back(output ? concat("pin", *output) : outside);
    seen.push_back(output
                       ? concat("expected[", *output + 1, "] ? expected[", *output, "] : ", outside)
                       : outside);
  }
  seen.emplace_back("inputs[INPUTS]");
  std::string text;
  for (size_t i = 0; i < ports.outputs.size(); ++i) {
    const DesignPort& output = ports.outputs[i];
    if (output.role == OutputPort::Role::Plain) connections.push_back(verilogSlice("actual", i, 1));
    if (output.role != OutputPort::Role::TriState) continue;
    text += sharedPin(ports, i);
    if (!output.otherWay) connections.push_back(concat("pin", i));
  }
  return text + statementText("assign seen = " + (text.empty() ? "inputs" : concatenation(seen))) +
         instanceText(preloadedModuleName(design), "dut", connections);
}

std::string oscillationWatches(const Floorplan& plan) {
  std::string text;
  for (const Site& site : plan.sites) {
    if (site.type == kClusterSites)
      text += concat("  always @(dut.", tileName(site.tile), ".cluster.out) count_change();\n");
  }
  return text;
}

/// Far more than the glitches of any logic that settles.
size_t mostChangesAtOnce(const Floorplan& plan) {
  constexpr size_t kForEachElement = 2000;
  return kForEachElement * plan.count(kClusterSites) * plan.cluster.luts;
}

}  // namespace

std::string fabricTestbench(const Design& design, const DesignPorts& ports,
                            const Bitstream& bitstream, const ConfigPort& port) {
  const Floorplan& plan = design.device->floorplan;
  const SourceModel source = sourceModel(*design.source, ports);
  std::string clocks;
  for (const size_t input : source.clocks) clocks += concat("      ", input, ": return 1;\n");
  const std::string loader = fillTemplate(port.isScan() ? kLoadScan : kLoadFrames,
                                          {{"X_BITS", concat(port.xBits())},
                                           {"Y_BITS", concat(port.yBits())},
                                           {"FRAME_BITS", concat(port.frameBits())}});
  const auto reads = [&](size_t i, uint32_t pad) {
    const bool isEnable = ports.outputs[i].role == OutputPort::Role::Enable;
    return concat("  assign actual[", i, "] = ", isEnable ? "pad_oe[" : "pad_out[", pad, ']');
  };
  const auto feeds = [](size_t i, uint32_t pad) {
    return concat("    pads[", pad, "] = values[", i, ']');
  };
  // A tri-state output's enable comes after it, and so has the last word.
  const auto drives = [&](size_t i, uint32_t pad) {
    const bool isEnable = ports.outputs[i].role == OutputPort::Role::Enable;
    return concat("      driven[", pad, "] = ", isEnable ? verilogSlice("expected", i, 1) : "1");
  };
  return fillTemplate(kTestbench,
                      {{"DESIGN", verilogInertText(design.netlist->name)},
                       {"INPUTS", concat(ports.inputs.size())},
                       {"OUTPUTS", concat(ports.outputs.size())},
                       {"OUTPUT_NAMES", outputNames(ports)},
                       {"CLOCKS", clocks},
                       {"RESTARTS", source.restarts ? "1" : "0"},
                       {"CLOCK_COUNT", concat(source.clocks.size())},
                       {"PRELOADED", preloadedInstance(design.netlist->name, ports)},
                       {"PADS", concat(plan.count(kPadSites))},
                       {"BITS", concat(bitstream.bitCount())},
                       {"HASH", hex64(bitstream.fabricHash())},
                       {"OUTPUT_PADS", forEachPad(ports.outputs, reads)},
                       {"INPUT_PADS", forEachPad(ports.inputs, feeds)},
                       {"DRIVEN_PADS", forEachPad(ports.outputs, drives)},
                       {"LOADER", loader},
                       {"TILE", port.isScan() ? "unused_x, unused_y" : "config_x, config_y"},
                       {"MOST_CHANGES", concat(mostChangesAtOnce(plan))},
                       {"WATCHES", oscillationWatches(plan)},
                       {"SEED", concat("32'd", design.seed)},
                       {"SOURCE", source.text}});
}

}  // namespace fabc
