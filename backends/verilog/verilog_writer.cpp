#include "backends/verilog/verilog_writer.h"

#include <llvm/ADT/StringSet.h>

#include "backends/common/verilog_text.h"
#include "compiler/ir/netlist/net_names.h"

namespace fabc {
namespace {

constexpr std::string_view kOpening = R"(// Written by fabc.

// The names, the unread inputs and the uses of clocks and resets are the design's own.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off SYMRSVDWORD */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNUSEDSIGNAL */
)";

constexpr std::string_view kClosing = R"(/* verilator lint_on UNUSEDSIGNAL */
/* verilator lint_on SYNCASYNCNET */
/* verilator lint_on SYMRSVDWORD */
/* verilator lint_on DECLFILENAME */
)";

class VerilogWriter {
 public:
  explicit VerilogWriter(const Netlist& netlist)
      : netlist_(netlist), names_(nameNets(netlist, verilogIdentifier, true)) {}

  std::string run() {
    std::vector<std::string> ports;
    std::string declarations;
    std::string logic;
    for (const CellId id : netlist_.cells.ids()) {
      const Cell& cell = netlist_.cells[id];
      const std::string& name = names_.nets[id];
      switch (cell.kind) {
        case CellKind::Input:
        case CellKind::ImplicitClock:
          ports.push_back(name);
          declarations += concat("  input ", name, ";\n");
          break;
        case CellKind::Lut:
          declarations += concat("  wire ", name, ";\n");
          logic += concat("  assign ", name, "= ", expression(cell), ";\n");
          break;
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
    for (size_t i = 0; i < names_.outputs.size(); ++i) {
      const std::string& name = names_.outputs[i];
      const std::string& driver = names_.nets[netlist_.outputs[i].driver];
      ports.push_back(name);
      outputs += concat("  output ", name, ";\n");
      if (driver != name) logic += concat("  assign ", name, "= ", driver, ";\n");
    }
    return concat(kOpening, "module ", verilogIdentifier(netlist_.name), "(\n    ",
                  join(ports, ",\n    "), ");\n", outputs, declarations, '\n', logic, "endmodule\n",
                  kClosing);
  }

 private:
  std::string expression(const Cell& lut) const {
    std::vector<std::string> products;
    for (const Cube& cube : coverOf(lut.function)) {
      std::vector<std::string> literals;
      for (size_t i = 0; i < lut.inputs.size(); ++i) {
        if (((cube.care >> i) & 1) != 0)
          literals.push_back((((cube.value >> i) & 1) != 0 ? "" : "~") +
                             names_.nets[lut.inputs[i]]);
      }
      products.push_back(literals.empty() ? "1'b1" : join(literals, "& "));
    }
    return products.empty() ? "1'b0" : join(products, "\n      | ");
  }

  /// The latch is closed while the clock is active, so the enable can never cut a pulse short.
  std::string clockGate(const Cell& gate, const std::string& name) {
    const std::string& clock = names_.nets[gate.clock()];
    const std::string latch = unusedName("gate_latch");
    const bool rising = gate.edge == Edge::Rising;
    return concat("  reg ", latch, "= 1'b0;\n  /* verilator lint_off LATCH */\n  always @* if (",
                  rising ? "!" : "", clock, ") ", latch, "= ", names_.nets[gate.enable()],
                  ";\n  /* verilator lint_on LATCH */\n  assign ", name, "= ", clock,
                  rising ? "& " : "| ~", latch, ";\n");
  }

  std::string unusedName(std::string_view stem) {
    if (taken_.empty()) {
      taken_.insert(names_.nets.begin(), names_.nets.end());
      taken_.insert(names_.outputs.begin(), names_.outputs.end());
    }
    std::string name;
    do name = verilogIdentifier(concat(stem, suffix_++));
    while (taken_.contains(name));
    return name;
  }

  std::string process(const Cell& cell, const std::string& name) const {
    std::string events =
        (cell.edge == Edge::Rising ? "posedge " : "negedge ") + names_.nets[cell.clock()];
    std::string body;
    for (const auto& [which, trigger] : {std::pair{kClear, cell.clear}, {kPreset, cell.preset}}) {
      if (trigger == Trigger::None) continue;
      const std::string& net = names_.nets[cell.control(which)];
      events += concat(trigger == Trigger::High ? "or posedge " : "or negedge ", net);
      body += concat(trigger == Trigger::High ? "if (" : "if (!", net, ") ", name,
                     which == kClear ? "<= 1'b0;" : "<= 1'b1;", "\n    else ");
    }
    return concat("  always @(", events, ")\n    ", body, name, "<= ", names_.nets[cell.data()],
                  ";\n");
  }

  const Netlist& netlist_;
  NetNames names_;
  llvm::StringSet<> taken_;
  size_t suffix_ = 0;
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
