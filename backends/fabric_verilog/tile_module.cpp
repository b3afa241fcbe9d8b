#include "backends/fabric_verilog/tile_module.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

#include "backends/fabric_verilog/block_modules.h"
#include "backends/fabric_verilog/cluster_modules.h"
#include "backends/fabric_verilog/module_text.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

class TileWriter {
 public:
  TileWriter(const Features& features, const ConfigPort& port, Point tile)
      : device_(features.device()),
        plan_(device_.floorplan),
        positions_(features.positions()),
        names_(features.names()),
        port_(port),
        bits_(port.bitsAt(tile)),
        tile_(tile),
        tiles_(tilesOfModule(plan_, tile)),
        nodes_(nodesOfModule(features, tile)) {}

  TileModule run(const IdVector<SiteId, uint32_t>& padNumbers) {
    if (bits_.count > 0) {
      ports_ = port_.tilePorts();
      module_.connections = port_.tileConnections(bits_);
    }
    const IdRange<SiteId> sites = plan_.sitesAt(tile_);
    if (sites.size() > 0) addSitePorts(sites, padNumbers[sites[0]]);
    const std::string declarations = nameOwnNodes();
    std::string logic;
    for (size_t slot = 0; slot < sites.size(); ++slot) {
      switch (plan_.kindOf(sites[slot])) {
        case SiteKind::Cluster: logic += cluster(sites[slot]); break;
        case SiteKind::Hard: logic += hard(sites[slot]); break;
        case SiteKind::Pad: logic += pad(sites[slot], slot); break;
      }
    }
    if (!logic.empty()) logic += '\n';
    for (const NodeId node : nodes_) {
      if (device_.nodes[node].kind != NodeKind::OutputPin) logic += multiplexer(node);
    }
    const bool hasBits = bits_.count > 0;
    module_.text =
        moduleText(hasBits ? ConfigPort::parameters(bits_.count) : "", ports_,
                   concat(hasBits ? port_.tileStore(bits_) : "", declarations, '\n', logic));
    return std::move(module_);
  }

 private:
  void addPort(std::string declaration, std::string_view name, std::string_view net = {}) {
    ports_.push_back(std::move(declaration));
    module_.connections.push_back(connect(name, net));
  }

  void addSitePorts(IdRange<SiteId> sites, uint32_t firstPad) {
    addPort(inputPort("hold"), "hold");
    if (plan_.holds(tile_, kPadSites)) {
      for (const std::string_view name : {"pad_in", "pad_out", "pad_oe"}) {
        addPort(name == "pad_in" ? inputPort(name, sites.size()) : outputPort(name, sites.size()),
                name, verilogSlice(name, firstPad, sites.size()));
      }
    } else if (plan_.globalNetworks > 0) {
      addPort(inputPort("globals", plan_.globalNetworks), "globals");
    }
  }

  bool leavesTile(NodeId node) const {
    return (device_.nodes[node].kind == NodeKind::OutputPin && plan_.globalNetworks > 0) ||
           llvm::any_of(device_.fanout[node], [&](NodeId reader) {
             return !llvm::is_contained(tiles_, names_.tileOf(reader));
           });
  }

  /// Wires go by number, since their own names say how far they get before an edge cuts them.
  std::string nameOwnNodes() {
    std::vector<std::string> inner;
    for (size_t wires = 0; const NodeId node : nodes_) {
      std::string name = device_.isWire(node) ? concat("wire", wires++) : names_.local(node);
      if (leavesTile(node)) {
        module_.driven.push_back(names_.full(node));
        addPort(outputPort(name), name, module_.driven.back());
      } else {
        // Lint takes this ending to mean that a dead end is known.
        if (device_.fanout[node].empty() && device_.nodes[node].kind != NodeKind::InputPin)
          name += "_unused";
        inner.push_back(name);
      }
      nets_[node] = std::move(name);
    }
    return wireList(inner);
  }

  /// A node of another tile becomes a port when it is first read.
  const std::string& netOf(NodeId node) {
    const auto [entry, isNew] = nets_.try_emplace(node);
    if (isNew) {
      entry->second = concat("from", foreignCount_++);
      addPort(inputPort(entry->second), entry->second, names_.full(node));
    }
    return entry->second;
  }

  template <class Nodes>
  std::string bundle(const Nodes& nodes) {
    std::vector<std::string> nets;
    for (const NodeId node : nodes) nets.push_back(netOf(node));
    return concatenation(nets);
  }

  std::string multiplexer(NodeId node) {
    const std::span<const NodeId> inputs = device_.fanin[node];
    const std::string& net = netOf(node);
    if (inputs.empty()) return concat("  assign ", net, " = 1'b0;  // nothing can drive it\n");
    return instanceText(
        concat("fabric_mux #(", inputs.size(), ')'), net + "_mux",
        {connect("out", net), connect("select", bits_.slice(positions_.muxSelect(node))),
         connect("in", bundle(inputs))});
  }

  std::string pad(SiteId site, size_t slot) {
    const SitePins& pins = device_.pins[site];
    std::vector<std::string> connections{
        connect("hold"), connect("is_output", bits_.slice(positions_.padIsOutput(site))),
        connect("from_fabric", netOf(pins.inputs[0])),
        connect("to_fabric", netOf(pins.outputs[0]))};
    if (plan_.io.twoWay) {
      connections.insert(connections.end(),
                         {connect("uses_enable", bits_.slice(positions_.padUsesEnable(site))),
                          connect("enable", netOf(pins.inputs[kEnablePin.index()]))});
    }
    for (const std::string_view name : {"pad_in", "pad_out", "pad_oe"})
      connections.push_back(connect(name, verilogSlice(name, slot, 1)));
    return instanceText("fabric_pad", concat("PAD", slot), connections);
  }

  std::string cluster(SiteId site) {
    const SitePins& pins = device_.pins[site];
    std::vector<std::string> connections{connect("hold")};
    if (plan_.globalNetworks > 0) connections.push_back(connect("globals"));
    connections.insert(connections.end(),
                       {connect("bits", bits_.slice(clusterBits(positions_, plan_.cluster, site))),
                        connect("in", bundle(pins.inputs)), connect("out", bundle(pins.outputs))});
    if (plan_.cluster.carry) {
      addCarryPorts(site);
      connections.insert(connections.end(), {connect("carry_in"), connect("carry_out")});
    }
    return instanceText("fabric_cluster #(PRELOADED)", "cluster", connections);
  }

  /// The top module ties off the ends of a column's chain, so that every tile has both ports.
  void addCarryPorts(SiteId site) {
    const SiteId below = plan_.clusterAbove(site, -1);
    addPort(inputPort("carry_in"), "carry_in",
            below.valid() ? tileName(plan_.sites[below].tile) + "_CARRY" : "1'b0");
    module_.driven.push_back(
        concat(tileName(tile_), "_CARRY", plan_.clusterAbove(site).valid() ? "" : "_unused"));
    addPort(outputPort("carry_out"), "carry_out", module_.driven.back());
  }

  std::string hard(SiteId site) {
    const SitePins& pins = device_.pins[site];
    std::vector<std::string> connections{connect("hold")};
    if (plan_.globalNetworks > 0) connections.push_back(connect("globals"));
    if (const BitField field = hardSiteBits(positions_, plan_, site); field.width > 0)
      connections.push_back(connect("bits", bits_.slice(field)));
    if (pins.inputs.size() > 0) connections.push_back(connect("in", bundle(pins.inputs)));
    connections.push_back(connect("out", bundle(pins.outputs)));
    return instanceText(siteModuleName(plan_.blockAt(site)) + " #(PRELOADED)", "block",
                        connections);
  }

  const Device& device_;
  const Floorplan& plan_;
  const BitPositions& positions_;
  const NodeNames& names_;
  const ConfigPort& port_;
  const TileBits& bits_;
  Point tile_;
  std::vector<Point> tiles_;
  std::vector<NodeId> nodes_;
  TileModule module_;
  std::vector<std::string> ports_;
  std::map<NodeId, std::string> nets_;
  size_t foreignCount_ = 0;
};

}  // namespace

IdVector<SiteId, uint32_t> numberPads(const Floorplan& plan) {
  IdVector<SiteId, uint32_t> numbers;
  for (uint32_t pads = 0; const Site& site : plan.sites)
    numbers.add(site.type == kPadSites ? pads++ : pads);
  return numbers;
}

std::vector<NodeId> nodesOfModule(const Features& features, Point tile) {
  std::vector<NodeId> nodes;
  for (const Point part : tilesOfModule(features.device().floorplan, tile))
    llvm::append_range(nodes, features.names().nodesAt(part));
  return nodes;
}

TileModule tileModule(const Features& features, const ConfigPort& port,
                      const IdVector<SiteId, uint32_t>& padNumbers, Point tile) {
  return TileWriter(features, port, tile).run(padNumbers);
}

}  // namespace fabc
