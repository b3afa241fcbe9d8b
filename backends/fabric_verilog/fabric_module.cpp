#include "backends/fabric_verilog/fabric_module.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

#include <map>

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/block_modules.h"
#include "backends/fabric_verilog/cluster_modules.h"
#include "backends/fabric_verilog/module_text.h"
#include "backends/fabric_verilog/tile_module.h"
#include "compiler/bitstream/fabric_hash.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kHeader =
#include "backends/fabric_verilog/header.inc"
    ;
constexpr std::string_view kCells =
#include "backends/fabric_verilog/cells.inc"
    ;
constexpr std::string_view kGlobalRow =
#include "backends/fabric_verilog/global_row.inc"
    ;

constexpr std::string_view kTopComment = R"(
// To load a design:
// 1. Raise config_enable and reset. Every multiplexer is now off, and no pad is driven.
@LOADING@// 3. Lower config_enable, and wait for the logic to settle.
// 4. Lower reset. The flip-flops start from their initial values, and the outputs are driven.
//
// Pads are numbered tile by tile, row by row from the bottom left. With PRELOADED, BITSTREAM takes
// the place of the configuration memory. Nets have the names that FASM gives them.
module fabric)";

constexpr std::string_view kFooter = R"(
/* verilator lint_on DECLFILENAME */
/* verilator lint_on UNOPTFLAT */
`resetall
)";

constexpr std::string_view kConstraintsHeader =
    R"(# Cuts every combinational loop of fabric.v, for static timing. Written by fabc.
# A loop runs from wire to wire or through an element, so the cuts are at the outputs of both.
# Keep the hierarchy down to those pins. Where the fabric is not the top, first set
# fabric_instance to its path with a closing slash.

if {![info exists fabric_instance]} { set fabric_instance "" }

)";

class FabricWriter {
 public:
  FabricWriter(const Features& features, const ConfigPort& port)
      : features_(features), plan_(features.device().floorplan), port_(port) {}

  std::string run(std::string_view name) {
    const IdVector<SiteId, uint32_t> padNumbers = numberPads(plan_);
    for (int y = 0; y < plan_.height; ++y) {
      for (int x = 0; x < plan_.width; ++x) {
        const Point tile = Point::at(x, y);
        if (!nodesOfModule(features_, tile).empty())
          addTile(tile, tileModule(features_, port_, padNumbers, tile));
      }
    }
    if (plan_.globalNetworks > 0) addGlobals();
    return concat(
        header(name), cells(), port_.storeModule(), clusterModules(features_.positions(), plan_),
        blockModules(features_.positions(), plan_), modules_, top(), kFooter, userModels(plan_));
  }

 private:
  std::string header(std::string_view name) const {
    return fillTemplate(kHeader, {{"NAME", verilogInertText(name)},
                                  {"WIDTH", concat(plan_.width)},
                                  {"HEIGHT", concat(plan_.height)},
                                  {"BITS", concat(features_.positions().bitCount())},
                                  {"HASH", hex64(fabricHash(features_.device()))},
                                  {"CLOCK_DELAY", concat(kSimulatedClockDelay)},
                                  {"RESET_DELAY", concat(kSimulatedResetDelay)},
                                  {"DATA_DELAY", concat(kSimulatedDataDelay)}});
  }

  std::string cells() const {
    const bool twoWay = plan_.io.twoWay;
    return fillTemplate(
        kCells, {{"PORTS", twoWay ? "\n    input  wire uses_enable,\n    input  wire enable," : ""},
                 {"ENABLED", twoWay ? " && (enable || !uses_enable)" : ""}});
  }

  std::string kindOf(Point tile) const {
    if (plan_.sitesAt(tile).size() == 0) return "routing";
    const SiteId site = plan_.sitesAt(tile)[0];
    switch (plan_.kindOf(site)) {
      case SiteKind::Cluster: return "logic";
      case SiteKind::Pad: return "io";
      case SiteKind::Hard: return "block_" + plan_.blockAt(site).name;
    }
    __builtin_unreachable();
  }

  void addTile(Point tile, const TileModule& module) {
    const auto [entry, isNew] = moduleNames_.try_emplace(module.text);
    if (isNew) {
      const std::string kind = kindOf(tile);
      entry->second = concat("fabric_", kind, "_tile", moduleCounts_[kind]++);
      modules_ +=
          concat("\n// First used at ", tileName(tile), ".\nmodule ", entry->second, module.text);
    }
    const TileBits& bits = port_.bitsAt(tile);
    nets_ += wireList(module.driven);
    instances_ += '\n' + instanceText(bits.count == 0 ? entry->second
                                                      : concat(entry->second, ' ',
                                                               ConfigPort::tileArguments(bits)),
                                      tileName(tile), module.connections);
  }

  /// Each network's multiplexer is split by rows of tiles, so that no net has to cross the chip
  /// only to be passed over.
  void addGlobals() {
    const BitPositions& positions = features_.positions();
    const TileBits& bits = port_.globalBits();
    std::vector<std::string> ports = port_.tilePorts();
    std::vector<std::string> connections = port_.tileConnections(bits);
    std::vector<std::string> parts;
    std::string rows;
    const std::vector<NodeId>& sources = positions.globalSources();
    for (size_t first = 0, end = 0; first < sources.size(); first = end) {
      const auto rowOf = [&](size_t i) {
        return plan_.sites[features_.device().siteOf(sources[i])].tile.y;
      };
      std::vector<std::string> nets;
      for (; end < sources.size() && rowOf(end) == rowOf(first); ++end)
        nets.push_back(features_.names().full(sources[end]));
      const std::string name = concat("sources", parts.size());
      const std::string instance = concat("row", parts.size());
      parts.push_back(concat("from_", instance));
      ports.push_back(inputPort(name, nets.size()));
      connections.push_back(connect(name, concatenation(nets)));
      rows += concat(
          "\n  wire [", plan_.globalNetworks - 1, ":0] ", parts.back(), ";\n",
          instanceText(concat("fabric_global_row #(", first, ", ", nets.size(), ')'), instance,
                       {connect("sources", name), connect("selects", "bits"),
                        connect("out", parts.back())}));
    }
    ports.push_back(outputPort("globals", plan_.globalNetworks));
    connections.push_back(connect("globals"));
    modules_ +=
        concat(fillTemplate(kGlobalRow, {{"SELECTS_TOP", concat(bits.count - 1)},
                                         {"NETWORK_TOP", concat(plan_.globalNetworks - 1)},
                                         {"SELECT_BITS", concat(positions.globalSelect(0).width)}}),
               "\n// Any pad or element can drive a global network.\nmodule fabric_globals",
               moduleText(ConfigPort::parameters(bits.count), ports,
                          concat(port_.tileStore(bits), rows,
                                 "\n  assign globals = ", join(parts, "\n      | "), ";\n")));
    nets_ += concat("  wire [", plan_.globalNetworks - 1, ":0] globals;\n");
    instances_ += '\n' + instanceText("fabric_globals " + ConfigPort::tileArguments(bits),
                                      "global_networks", connections);
  }

  std::string top() const {
    const size_t pads = plan_.count(kPadSites);
    std::vector<std::string> ports = port_.topPorts();
    ports.insert(ports.end(), {inputPort("reset"), inputPort("pad_in", pads),
                               outputPort("pad_out", pads), outputPort("pad_oe", pads)});
    return fillTemplate(kTopComment, {{"LOADING", port_.instructions()}}) +
           moduleText(ConfigPort::parameters(features_.positions().bitCount()), ports,
                      concat("  wire hold = config_enable || reset;\n\n", port_.topNets(), '\n',
                             nets_, instances_));
  }

  const Features& features_;
  const Floorplan& plan_;
  const ConfigPort& port_;
  llvm::StringMap<std::string> moduleNames_;  // by their text
  std::map<std::string, int> moduleCounts_;
  std::string modules_;
  std::string nets_;
  std::string instances_;
};

}  // namespace

std::string fabricText(std::string_view name, const Features& features, const ConfigPort& port) {
  return FabricWriter(features, port).run(name);
}

std::string loopConstraints(const Features& features) {
  const Device& device = features.device();
  std::string text(kConstraintsHeader);
  for (int y = 0; y < device.floorplan.height; ++y) {
    for (int x = 0; x < device.floorplan.width; ++x) {
      const Point tile = Point::at(x, y);
      const auto cut = [&](std::string_view instances) {
        text += concat("set_disable_timing [get_pins ${fabric_instance}", tileName(tile), '/',
                       instances, "/out]\n");
      };
      if (llvm::any_of(nodesOfModule(features, tile), [&](NodeId node) {
            return device.isWire(node) && !device.fanin[node].empty();
          }))
        cut("wire*_mux");
      if (device.floorplan.holds(tile, kClusterSites)) cut("cluster/LE*");
    }
  }
  return text;
}

}  // namespace fabc
