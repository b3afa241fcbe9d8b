#include "backends/timed_verilog/timed_module.h"

#include <cmath>

#include "backends/common/verilog_text.h"

namespace fabc {
namespace {

/// A tree of choices, since a row picked by an unknown pin would be unknown for no reason.
std::string expression(const TruthTable& table, std::span<const std::string> pins) {
  if (table.is(false) || table.is(true)) return table.is(true) ? "1'b1" : "1'b0";
  const int last = static_cast<int>(pins.size()) - 1;
  if (!table.dependsOn(last)) return expression(table, pins.first(last));
  return concat('(', pins.back(), " ? ", expression(table.cofactor(last, true), pins.first(last)),
                " : ", expression(table.cofactor(last, false), pins.first(last)), ')');
}

}  // namespace

TimedModule::TimedModule(const Parasitics& parasitics)
    : netlist_(parasitics.netlist),
      graph_(parasitics.graph),
      io_(parasitics.floorplan.io),
      delays_(parasitics),
      names_(nameNets(netlist_, verilogIdentifier, true)) {
  const auto clashes = [&](const std::string& name) { return name.starts_with('\\' + prefix_); };
  while (std::any_of(names_.nets.begin(), names_.nets.end(), clashes) ||
         std::any_of(names_.outputs.begin(), names_.outputs.end(), clashes))
    prefix_ += '_';
}

std::string TimedModule::name() const { return verilogIdentifier(netlist_.name); }

std::string TimedModule::source(BlockId block) const {
  return graph_[block].isElement() ? net(graph_[block].output) : own("pad", block.index());
}

std::string TimedModule::flipFlop(BlockId id, const std::string& data) const {
  const CellId q = graph_[id].output;
  const Cell& cell = netlist_.cells[q];
  std::string events =
      (cell.edge == Edge::Rising ? "posedge " : "negedge ") + net(netlist_.clockOf(cell));
  std::string body;
  for (const auto& [which, trigger] : {std::pair{kClear, cell.clear}, {kPreset, cell.preset}}) {
    if (trigger == Trigger::None) continue;
    const std::string& control = net(cell.control(which));
    events += concat(trigger == Trigger::High ? "or posedge " : "or negedge ", control);
    body += concat(trigger == Trigger::High ? "if (" : "if (!", control, ") ", state(q),
                   which == kClear ? " <= 1'b0; else " : " <= 1'b1; else ");
  }
  if (graph_[id].isGated()) body += concat("if (", own("pin", graph_.enable(id).index()), ") ");
  return concat("  reg ", state(q), cell.initial == InitialValue::One ? " = 1'b1;\n" : " = 1'b0;\n",
                "  always @(", events, ") ", body, state(q), " <= ", data, ";\n  assign #",
                delays_.launch[id], ' ', net(q), "= ", state(q), ";\n");
}

std::string TimedModule::element(BlockId id) const {
  const Block& block = graph_[id];
  std::string text = "\n";
  std::vector<std::string> pins;
  for (const ConnectionId input : graph_.inputs(id)) {
    const std::string from = source(graph_[input].driver);
    pins.push_back(own("pin", input.index()));
    text += concat("  reg ", pins.back(), ";\n  always @(", from, ") ", pins.back(), " <= #",
                   delays_.transport[input], ' ', from, ";\n");
  }
  pins.resize(graph_.lutInputs(id).size());
  const std::string lut = block.lut.valid() ? net(block.lut) : own("data", id.index()) + ' ';
  if (!block.lut.valid()) text += concat("  wire ", lut, ";\n");
  text += concat("  assign #", delays_.inertia[id], ' ', lut, "= ",
                 block.lut.valid() ? expression(netlist_.cells[block.lut].function, pins) : pins[0],
                 ";\n");
  return block.isRegistered() ? text + flipFlop(id, lut) : text;
}

std::string TimedModule::text() const {
  std::vector<std::string> ports;
  std::string declarations;
  std::string logic;
  for (const std::string& output : names_.outputs)
    declarations += concat("  output ", output, ";\n");
  for (const CellId id : netlist_.cells.ids()) {
    const Cell& cell = netlist_.cells[id];
    if (cell.isSource()) ports.push_back(net(id));
    if (!cell.isClockGate())
      declarations += concat(cell.isSource() ? "  input " : "  wire ", net(id), ";\n");
  }
  ports.insert(ports.end(), names_.outputs.begin(), names_.outputs.end());
  for (const BlockId pad : graph_.pads()) {
    const Block& block = graph_[pad];
    if (block.kind == BlockKind::InputPad) {
      declarations += concat("  wire ", source(pad), ";\n");
      logic += concat("  assign #", delays_.launch[pad], ' ', source(pad), " = ", net(block.output),
                      ";\n");
      continue;
    }
    const ConnectionId input = graph_.inputs(pad)[0];
    const std::string& port = names_.outputs[block.port];
    if (port == source(graph_[input].driver)) continue;
    logic += concat("  assign #", delays_.transport[input] + std::lround(io_.outputDelay), ' ',
                    port, "= ", source(graph_[input].driver), ";\n");
  }
  for (const BlockId id : graph_.elements()) logic += element(id);
  return concat(
      "// Written by fabc: the routed netlist with its delays. A connection passes every pulse, "
      "and a\n"
      "// LUT swallows those shorter than its own delay. Clocks have no skew. An output that has "
      "the\n"
      "// name of its net shows that net, without the way to the pad.\n"
      "`timescale 1ps / 1ps\nmodule ",
      name(), "(\n    ", join(ports, ",\n    "), ");\n", declarations, '\n', logic, "endmodule\n");
}

uint64_t TimedModule::settlingTime() const {
  IdVector<BlockId, uint64_t> arrivals;
  for (const uint32_t launch : delays_.launch) arrivals.add(launch);
  uint64_t latest = 0;
  for (const BlockId id : graph_.blocks()) {
    uint64_t end = arrivals[id];
    for (const ConnectionId input : graph_.inputs(id))
      end = std::max(
          end, arrivals[graph_[input].driver] + delays_.transport[input] + delays_.inertia[id]);
    if (!graph_[id].isRegistered()) arrivals[id] = end;
    latest = std::max(latest, end);
  }
  return latest + 1;
}

}  // namespace fabc
