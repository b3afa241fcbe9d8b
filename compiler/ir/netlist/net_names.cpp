#include "compiler/ir/netlist/net_names.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include "compiler/support/text.h"

namespace fabc {

NetNames nameNets(const Netlist& netlist, llvm::function_ref<std::string(std::string_view)> spell,
                  bool portsMustDiffer) {
  NetNames names{IdVector<CellId, std::string>(netlist.cells.size())};
  llvm::StringSet<> taken;
  size_t suffix = 0;
  const auto claim = [&](const std::string& wanted) {
    std::string name = spell(wanted);
    while (!taken.insert(name).second) name = spell(concat(wanted, '_', suffix++));
    return name;
  };
  const auto nameCells = [&](CellKind kind, bool named) {
    for (const CellId id : netlist.cells.ids()) {
      const Cell& cell = netlist.cells[id];
      if (cell.kind != kind || !names.nets[id].empty() || cell.name.empty() == named) continue;
      if (named || cell.isHardOutput())
        names.nets[id] = claim(netlist.displayName(id));
      else
        names.nets[id] = claim(concat(cell.isLut() ? "n" : "clock", id.index()));
    }
  };
  nameCells(CellKind::Input, true);
  for (const OutputPort& port : netlist.outputs) {
    if (port.role != OutputPort::Role::Plain) {
      names.outputs.push_back(claim(port.name));
      continue;
    }
    const Cell& driver = netlist.cells[port.driver];
    std::string& net = names.nets[port.driver];
    const bool sameName = driver.name == port.name && !(portsMustDiffer && driver.isSource());
    names.outputs.push_back(sameName && driver.kind == CellKind::Input ? net : claim(port.name));
    if (sameName || (driver.isLut() && net.empty())) net = names.outputs.back();
  }
  nameCells(CellKind::FlipFlop, true);
  nameCells(CellKind::Hard, true);
  nameCells(CellKind::HardOutput, true);
  nameCells(CellKind::Lut, true);
  nameCells(CellKind::HardOutput, false);
  nameCells(CellKind::Lut, false);
  nameCells(CellKind::ImplicitClock, false);
  nameCells(CellKind::ClockGate, true);
  nameCells(CellKind::ClockGate, false);
  return names;
}

std::vector<std::pair<std::string_view, CellId>> aliasedNets(const Netlist& netlist) {
  if (!netlist.sourceNames) return {};
  llvm::StringMap<CellId> byName;
  for (const OutputPort& port : netlist.outputs) byName[port.name] = port.driver;
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].name.empty()) byName[netlist.cells[id].name] = id;
  }
  std::vector<std::pair<std::string_view, CellId>> nets;
  for (const auto& [alias, name] : netlist.sourceNames->aliases) {
    if (const CellId net = byName.lookup(name); net.valid()) nets.emplace_back(alias, net);
  }
  return nets;
}

}  // namespace fabc
