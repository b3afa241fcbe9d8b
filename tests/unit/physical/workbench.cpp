#include "tests/unit/physical/workbench.h"

namespace fabc::test {

Design Workbench::declare(const std::string& members, const std::string& fabric,
                          const std::string& passes) const {
  constexpr const char* kFabrics = R"(import std.fabrics; import std.netlists;
fabric Starved extends k4_n4 { cluster { luts = 8; inputs = 7; } }
fabric Single extends k4_n4 { cluster { luts = 1; inputs = 4; } }
fabric Walled extends k4_n4(size = (9, 9)) { obstacle wall = rect((4, 1), (5, 7)); }
)";
  return compile(write("in.fab", concat(kFabrics, "design d { ", members, " }")), fabric, passes);
}

Design Workbench::load(const std::string& blif, const std::string& fabric,
                       const std::string& passes, const std::string& rules) const {
  write("in.blif", blif);
  return declare("netlist = load(\"in.blif\"); " + rules, fabric, passes);
}

Design Workbench::tangle(const std::string& fabric, int luts) {
  const RandomShape shape{
      .inputs = 10, .outputs = 10, .luts = luts, .flipFlops = luts / 4, .clocks = 2};
  Design design = load(randomBlif(shape, random), fabric, "map");
  Netlist netlist = *design.netlist;
  const CellId reset = netlist.cells.add({.kind = CellKind::Input, .name = "reset"});
  const CellId other = netlist.cells.add({.kind = CellKind::Input, .name = "other_reset"});
  for (Cell& cell : netlist.cells) {
    if (!cell.isFlipFlop() || random.below(2) == 0) continue;
    (random.below(2) == 0 ? cell.clear : cell.preset) = Trigger::High;
    cell.inputs.push_back(random.below(2) == 0 ? reset : other);
  }
  design.netlist = std::make_shared<const Netlist>(std::move(netlist));
  return design;
}

FlatPlacement Workbench::scatter(const BlockGraph& graph, const Floorplan& plan) {
  FlatPlacement positions(graph.size());
  for (Position& position : positions) {
    position.x = 0.5F + random.unit() * static_cast<float>(plan.coreSize().width);
    position.y = 0.5F + random.unit() * static_cast<float>(plan.coreSize().height);
  }
  return positions;
}

Point tileOfBlock(const Design& design, BlockId block) {
  return design.floorplan->sites[design.placement->siteOf[block]].tile;
}

std::string faultOf(const std::function<void()>& step) {
  try {
    step();
  } catch (const Diagnostic& fault) {
    return concat(codeName(fault.code), ": ", fault.message);
  }
  return "";
}

}  // namespace fabc::test
