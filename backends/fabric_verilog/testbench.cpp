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

std::string preloadedInstance(std::string_view design, const DesignPorts& ports) {
  std::vector<std::string> connections;
  for (size_t i = 0; i < ports.inputs.size(); ++i)
    connections.push_back(verilogSlice("inputs", i, 1));
  for (size_t i = 0; i < ports.outputs.size(); ++i)
    connections.push_back(verilogSlice("actual", i, 1));
  return instanceText(preloadedModuleName(design), "dut", connections);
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
  const auto reads = [](size_t i, uint32_t pad) {
    return concat("  assign actual[", i, "] = pad_out[", pad, ']');
  };
  const auto feeds = [](size_t i, uint32_t pad) {
    return concat("    pads[", pad, "] = values[", i, ']');
  };
  const auto drives = [](size_t, uint32_t pad) { return concat("      driven[", pad, "] = 1"); };
  return fillTemplate(kTestbench,
                      {{"DESIGN", verilogInertText(design.netlist->name)},
                       {"INPUTS", concat(ports.inputs.size())},
                       {"OUTPUTS", concat(ports.outputs.size())},
                       {"OUTPUT_NAMES", outputNames(ports)},
                       {"CLOCKS", clocks},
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
