#include "backends/fabric_verilog/source_model.h"

#include <map>
#include <set>

#include "backends/common/hard_verilog.h"
#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/module_text.h"
#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/support/graph/graph.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kSourceModel =
#include "backends/fabric_verilog/source_model.inc"
    ;

constexpr std::string_view kLut = R"(
module fabric_tb_lut #(
    parameter int INPUTS = 1,
    parameter [(1<<INPUTS)-1:0] TABLE = 0
) (
    output wire out,
    input wire [INPUTS-1:0] in
);
  assign out = TABLE[in];
endmodule
)";

constexpr std::string_view kSourceFlipFlop = R"(
// It has the delays that fabric.v simulates, so that both settle a race between clocks alike.
module fabric_tb_flip_flop #(
    parameter bit INITIAL = 0
) (
    output reg q,
    input wire reset, d, clock, clear, preset
);
  wire late_d, late_clock;
  wire [1:0] forced;  // to 1, and to 0
  assign #@DATA_DELAY@ late_d = d;
  assign #@CLOCK_DELAY@ late_clock = clock;
  assign #@RESET_DELAY@ forced = reset ? {INITIAL, !INITIAL} : {preset && !clear, clear};

  always @(posedge late_clock or posedge forced[0] or posedge forced[1]) begin
    if (forced[0]) q <= 0;
    else if (forced[1]) q <= 1;
    else q <= late_d;
  end
endmodule
)";

std::string netOf(CellId cell) { return concat('n', cell.index()); }

std::string lutText(CellId id, const Cell& lut) {
  if (lut.inputs.empty())
    return concat("  assign ", netOf(id), " = ", lut.function.get(0) ? "1" : "0", ";\n");
  std::string table;
  for (uint32_t row = lut.function.rows(); row-- > 0;) table += lut.function.get(row) ? '1' : '0';
  std::vector<std::string> inputs;
  for (const CellId input : lut.inputs) inputs.push_back(netOf(input));
  return instanceText(
      concat("fabric_tb_lut #(", inputs.size(), ", ", table.size(), "'b", table, ')'),
      concat("lut", id.index()), {netOf(id), concatenation(inputs)});
}

std::string flipFlopText(CellId id, const Cell& cell) {
  const auto control = [&](Control which, Trigger trigger) {
    if (trigger == Trigger::None) return std::string("1'b0");
    return concat(trigger == Trigger::Low ? "!" : "", netOf(cell.control(which)));
  };
  return instanceText(
      concat("fabric_tb_flip_flop #(", cell.initial == InitialValue::One ? 1 : 0, ')'),
      concat("flip_flop", id.index()),
      {netOf(id), "reset", netOf(cell.data()),
       control(kClock, cell.edge == Edge::Rising ? Trigger::High : Trigger::Low),
       control(kClear, cell.clear), control(kPreset, cell.preset)});
}

/// Gives the hard cells the delays that fabric.v simulates, and keeps them still during the reset.
class SourceBlocks {
 public:
  explicit SourceBlocks(const Netlist& netlist)
      : netlist_(netlist), outputs_(hardOutputsOf(netlist)), verilog_(netlist, "fabric_tb_") {}

  std::string instance(CellId id) {
    const Cell& hard = netlist_.cells[id];
    std::vector<std::string> inputs(hard.inputs.size());
    for (int number = 0; number < std::ssize(hard.primitive->ports); ++number) {
      const HardPort& port = hard.primitive->ports[number];
      for (int bit = 0; port.role != HardPort::Role::Output && bit < port.width; ++bit)
        inputs[port.first + bit] = pinText(*hard.primitive, number, hard.inputs[port.first + bit]);
    }
    std::vector<std::string> outputs(hard.primitive->outputs);
    for (const CellId output : outputs_[id]) outputs[netlist_.cells[output].bit] = netOf(output);
    return verilog_.instance(hard, verilogIdentifier(concat("block", id.index())), inputs,
                             std::move(outputs));
  }

  const std::string& nets() const { return nets_; }
  const std::string& modules() const { return verilog_.modules(); }

 private:
  std::string late(std::string_view prefix, int delay, CellId net) {
    std::string name = concat(prefix, netOf(net));
    if (declared_.insert(name).second)
      nets_ += concat("  wire ", name, ";\n  assign #", delay, ' ', name, " = ", netOf(net), ";\n");
    return name;
  }

  std::string gated(const std::string& clock) {
    std::string name = "gated_" + clock;
    if (declared_.insert(name).second) {
      nets_ += concat("  wire ", name, ";\n",
                      instanceText("fabric_block_clock", name + "_gate", {"reset", clock, name}));
    }
    return name;
  }

  std::string pinText(const Primitive& primitive, int number, CellId net) {
    const HardPort& port = primitive.ports[number];
    const bool isMemory = primitive.as<Memory>() != nullptr;
    if (port.role == HardPort::Role::Clock) {
      const std::string clock = late("clock_", kSimulatedClockDelay, net);
      return isMemory ? clock : gated(clock);
    }
    if (port.clock == HardPort::kNone) return netOf(net);
    const int part = number % Memory::kParts;
    const bool enables = isMemory && (part == Memory::kReadEnable || part == Memory::kWriteEnables);
    return late("late_", kSimulatedDataDelay, net) + (enables ? " && !reset" : "");
  }

  const Netlist& netlist_;
  IdLists<CellId, CellId> outputs_;
  HardVerilog verilog_;
  std::set<std::string> declared_;
  std::string nets_;
};

IdVector<CellId, bool> clockCone(const Netlist& netlist) {
  IdVector<CellId, bool> inCone(netlist.cells.size(), false);
  for (const Cell& cell : netlist.cells) {
    if (cell.isFlipFlop()) inCone[cell.clock()] = true;
    for (size_t pin = 0; cell.isHard() && pin < cell.inputs.size(); ++pin) {
      if (cell.isControlPin(pin)) inCone[cell.inputs[pin]] = true;
    }
  }
  graph::spreadMarks(inCone, netlist.cells, &Cell::combinationalInputs);
  return inCone;
}

std::map<std::string, size_t> positionsOf(const std::vector<DesignPort>& ports) {
  std::map<std::string, size_t> positions;
  for (size_t i = 0; i < ports.size(); ++i) positions[ports[i].name] = i;
  return positions;
}

std::string outputsText(const Netlist& netlist, const DesignPorts& ports) {
  const std::map<std::string, size_t> positions = positionsOf(ports.outputs);
  std::string text;
  for (size_t i = 0; i < netlist.outputs.size(); ++i) {
    const OutputPort& port = netlist.outputs[i];
    const bool letsGo = port.role == OutputPort::Role::TriState;
    text += concat("  assign out[", positions.at(port.name), "] = ", netOf(port.driver),
                   letsGo ? " && " + netOf(netlist.outputs[i + 1].driver) : "", ";\n");
  }
  return text;
}

}  // namespace

SourceModel sourceModel(const Netlist& source, const DesignPorts& ports) {
  const Netlist netlist = withPlainLogic(source);
  const IdVector<CellId, bool> inClockCone = clockCone(netlist);
  const std::map<std::string, size_t> inputs = positionsOf(ports.inputs);
  SourceModel model;
  SourceBlocks blocks(netlist);
  std::string nets;
  std::string cells;
  bool hasLut = false;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    nets += concat("  wire ", netOf(id));
    switch (cell.kind) {
      case CellKind::Input:
      case CellKind::ImplicitClock: {
        // An implicit clock is no port once the passes have removed all of its flip-flops. It then
        // takes the spare bit, which never changes.
        const auto port = inputs.find(cell.name);
        nets += concat(" = in[", port == inputs.end() ? inputs.size() : port->second, ']');
        if (port != inputs.end() && inClockCone[id]) model.clocks.push_back(port->second);
        break;
      }
      case CellKind::Lut:
        cells += lutText(id, cell);
        hasLut = hasLut || !cell.inputs.empty();
        break;
      case CellKind::FlipFlop: cells += flipFlopText(id, cell); break;
      case CellKind::Hard:
        cells += blocks.instance(id);
        model.restarts = model.restarts && cell.primitive->as<Memory>() == nullptr;
        break;
      case CellKind::HardOutput:        // its hard cell drives it
      case CellKind::ClockGate: break;  // they have become logic
    }
    nets += cell.name.empty() ? ";\n" : concat(";  // net ", verilogInertText(cell.name), '\n');
  }

  model.text = fillTemplate(kSourceModel, {{"INPUTS", concat(ports.inputs.size())},
                                           {"OUTPUTS", concat(ports.outputs.size())},
                                           {"NETS", nets + blocks.nets()},
                                           {"CELLS", cells + outputsText(netlist, ports)}});
  model.text += blocks.modules();
  // A module that nothing uses would be taken for a second top.
  if (hasLut) model.text += kLut;
  if (netlist.count(CellKind::FlipFlop) > 0) {
    model.text += fillTemplate(kSourceFlipFlop, {{"DATA_DELAY", concat(kSimulatedDataDelay)},
                                                 {"CLOCK_DELAY", concat(kSimulatedClockDelay)},
                                                 {"RESET_DELAY", concat(kSimulatedResetDelay)}});
  }
  return model;
}

}  // namespace fabc
