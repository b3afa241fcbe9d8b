#include "backends/fabric_verilog/design_ports.h"

#include <map>

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/tile_module.h"
#include "compiler/ir/netlist/net_names.h"

namespace fabc {

DesignPorts designPorts(const Netlist& netlist, const Symbols& symbols, const Floorplan& plan) {
  const IdVector<SiteId, uint32_t> numbers = numberPads(plan);
  std::map<std::pair<Symbol::Kind, std::string>, std::optional<uint32_t>> pads;
  for (const Symbol& symbol : symbols.entries) {
    if (symbol.kind != Symbol::Kind::FlipFlop && symbol.place)
      pads[{symbol.kind, symbol.name}] =
          numbers[plan.sitesAt(symbol.place->tile)[symbol.place->slot]];
  }
  const NetNames names = nameNets(netlist, verilogIdentifier, true);
  DesignPorts ports;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isSource()) continue;
    const Symbol::Kind kind =
        cell.kind == CellKind::Input ? Symbol::Kind::Input : Symbol::Kind::ImplicitClock;
    ports.inputs.push_back({cell.name, names.nets[id], pads[{kind, cell.name}]});
  }
  for (size_t i = 0; i < netlist.outputs.size(); ++i) {
    const std::string& name = netlist.outputs[i].name;
    ports.outputs.push_back({name, names.outputs[i], pads[{Symbol::Kind::Output, name}]});
  }
  return ports;
}

}  // namespace fabc
