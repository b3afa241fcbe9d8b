#include "backends/verilog/verilog_writer.h"

#include "backends/verilog/verilog_nets.h"

namespace fabc {
namespace {

class VerilogWriter {
 public:
  explicit VerilogWriter(const Netlist& netlist) : netlist_(netlist), nets_(netlist) {}

  std::string run() {
    std::vector<std::string> ports;
    std::string declarations;
    std::string logic;
    for (const CellId id : netlist_.cells.ids()) {
      const Cell& cell = netlist_.cells[id];
      const std::string& name = nets_[id];
      switch (cell.kind) {
        case CellKind::Input:
        case CellKind::ImplicitClock:
          ports.push_back(name);
          declarations += concat("  input ", name, ";\n");
          break;
        case CellKind::Lut:
          declarations += concat("  wire ", name, ";\n");
          logic += concat("  assign ", name, "= ", nets_.sumOfProducts(cell), ";\n");
          break;
        case CellKind::Hard:
        case CellKind::HardOutput: break;  // PENDING
        case CellKind::ClockGate:
          declarations += concat("  wire ", name, ";\n");
          logic += clockGate(cell, name);
          break;
        case CellKind::FlipFlop:
          declarations +=
              concat("  reg ", name, cell.initial == InitialValue::One ? "= 1'b1;\n" : "= 1'b0;\n");
          logic += process(cell, name);
          break;
      }
    }
    std::string outputs;
    for (size_t i = 0; i < netlist_.outputs.size(); ++i) {
      const std::string& name = nets_.output(i);
      const std::string& driver = nets_[netlist_.outputs[i].driver];
      ports.push_back(name);
      outputs += concat("  output ", name, ";\n");
      if (driver != name) logic += concat("  assign ", name, "= ", driver, ";\n");
    }
    return verilogFile(netlist_.name, ports, concat(outputs, declarations, '\n', logic));
  }

 private:
  /// The latch is closed while the clock is active, so the enable can never cut a pulse short.
  std::string clockGate(const Cell& gate, const std::string& name) {
    const std::string& clock = nets_[gate.clock()];
    const std::string latch = nets_.unusedName("gate_latch");
    const bool rising = gate.edge == Edge::Rising;
    return concat("  reg ", latch, "= 1'b0;\n  /* verilator lint_off LATCH */\n  always @* if (",
                  rising ? "!" : "", clock, ") ", latch, "= ", nets_[gate.enable()],
                  ";\n  /* verilator lint_on LATCH */\n  assign ", name, "= ", clock,
                  rising ? "& " : "| ~", latch, ";\n");
  }

  std::string process(const Cell& cell, const std::string& name) const {
    std::string events =
        (cell.edge == Edge::Rising ? "posedge " : "negedge ") + nets_[cell.clock()];
    std::string body;
    for (const auto& [which, trigger] : {std::pair{kClear, cell.clear}, {kPreset, cell.preset}}) {
      if (trigger == Trigger::None) continue;
      const std::string& net = nets_[cell.control(which)];
      events += concat(trigger == Trigger::High ? "or posedge " : "or negedge ", net);
      body += concat(trigger == Trigger::High ? "if (" : "if (!", net, ") ", name,
                     which == kClear ? "<= 1'b0;" : "<= 1'b1;", "\n    else ");
    }
    return concat("  always @(", events, ")\n    ", body, name, "<= ", nets_[cell.data()], ";\n");
  }

  const Netlist& netlist_;
  VerilogNets nets_;
};

}  // namespace

std::string verilogText(const Netlist& netlist) { return VerilogWriter(netlist).run(); }

BackendInfo verilogBackend() {
  return BackendBuilder({.name = "verilog",
                         .summary = "the netlist as the passes left it, as one Verilog module",
                         .files = {"design.v"}})
      .emitText([](const Design& design) { return verilogText(*design.netlist); });
}

}  // namespace fabc
