#include "backends/fabric_verilog/design_ports.h"

#include <map>

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/tile_module.h"
#include "compiler/ir/netlist/net_names.h"

namespace fabc {

DesignPorts designPorts(const Netlist& netlist, const Symbols& symbols, const Floorplan& plan) {
  const IdVector<SiteId, uint32_t> numbers = numberPads(plan);
  std::map<std::string, std::optional<uint32_t>> inputPads;
  std::map<std::string, std::optional<uint32_t>> outputPads;
  for (const Symbol& symbol : symbols.entries) {
    if (!symbol.place || !plan.holds(symbol.place->tile, kPadSites)) continue;
    const bool isInput =
        symbol.kind == Symbol::Kind::Input || symbol.kind == Symbol::Kind::ImplicitClock;
    (isInput ? inputPads : outputPads)[symbol.name] =
        numbers[plan.sitesAt(symbol.place->tile)[symbol.place->slot]];
  }
  const NetNames names = nameNets(netlist, verilogIdentifier, true);
  DesignPorts ports;
  std::map<std::string, size_t> inputNumbers;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isSource()) continue;
    inputNumbers[cell.name] = ports.inputs.size();
    ports.inputs.push_back({cell.name, names.nets[id], inputPads[cell.name]});
  }
  for (size_t i = 0; i < netlist.outputs.size(); ++i) {
    const OutputPort& output = netlist.outputs[i];
    DesignPort port{output.name, names.outputs[i], outputPads[output.name], output.role};
    if (output.role == OutputPort::Role::Enable) port.pad = ports.outputs.back().pad;
    const auto input = inputNumbers.find(output.name);
    if (output.role == OutputPort::Role::TriState && input != inputNumbers.end()) {
      DesignPort& other = ports.inputs[input->second];
      port.otherWay = input->second;
      port.identifier = other.identifier;
      other.otherWay = i;
      other.pad = port.pad;
    }
    ports.outputs.push_back(std::move(port));
  }
  return ports;
}

}  // namespace fabc
