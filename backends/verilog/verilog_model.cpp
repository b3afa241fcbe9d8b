#include "backends/verilog/verilog_model.h"

#include <llvm/ADT/ArrayRef.h>

#include <map>

#include "backends/common/verilog_text.h"
#include "backends/verilog/verilog_nets.h"
#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/ir/netlist/ports.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

/// Flip-flops load together, a word at a time, so that those that rest cost next to nothing.
constexpr size_t kBankWidth = 32;
/// The time that Icarus takes to compile a scope grows with the square of its size.
constexpr size_t kLutsInAScope = 512;

constexpr std::string_view kControlSection = R"(
  // Clocks and resets act once the logic has settled, and before any nonblocking assignment does.
  // So no glitch reaches them, and the order of a simulator's events decides nothing.
`ifdef SYNTHESIS
@PLAIN@`elsif VERILATOR
@PLAIN@`else
@SETTLED@`endif
)";

/// The pad's own change at time 0 counts as an edge just when it does for the source.
constexpr std::string_view kPadClock = "  always @(@NETS@) #0 @NAME@= @VALUE@;\n";
/// A clock that the design makes has no edge until it has been idle.
constexpr std::string_view kInnerClock = R"(  initial begin
    #0 while ((@VALUE@) !== 1'b0) @(@NETS@) #0;
    forever @(@NETS@) #0 @NAME@= @VALUE@;
  end
)";
constexpr std::string_view kReset = R"(  always begin
    #0 @NAME@= @VALUE@;
    @(@NETS@);
  end
)";

constexpr std::array<std::string_view, 3> kDirections{"input", "output", "inout"};

/// The source's ports with distinct identifiers for names, and then the implicit clock.
std::vector<WholePort> modelPorts(const Netlist& netlist) {
  std::vector<WholePort> ports = wholePorts(netlist);
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].kind == CellKind::ImplicitClock)
      ports.push_back({.name = "clock", .bits = {{.input = id}}});
  }
  llvm::StringSet<> taken;
  std::vector<WholePort*> clashing;
  for (WholePort& port : ports) {
    if (taken.insert(verilogIdentifier(port.name)).second)
      port.name = verilogIdentifier(port.name);
    else
      clashing.push_back(&port);
  }
  for (size_t suffix = 0; WholePort * port : clashing) {
    const std::string wanted = port->name;
    do port->name = verilogIdentifier(concat(wanted, '_', suffix++));
    while (!taken.insert(port->name).second);
  }
  return ports;
}

llvm::StringSet<> identifiersOf(const std::vector<WholePort>& ports) {
  llvm::StringSet<> identifiers;
  for (const WholePort& port : ports) identifiers.insert(port.name);
  return identifiers;
}

class ModelWriter {
 public:
  explicit ModelWriter(const Netlist& netlist)
      : netlist_(netlist), ports_(modelPorts(netlist)), nets_(netlist, identifiersOf(ports_)) {}

  std::string run() {
    std::vector<std::string> header;
    for (const WholePort& port : ports_) {
      header.push_back(
          concat(kDirections[static_cast<size_t>(port.direction)], " wire ",
                 port.range ? concat('[', port.range->left, ':', port.range->right, "] ") : "",
                 port.name));
      connect(port);
    }
    std::vector<CellId> luts;
    for (const CellId id : netlist_.cells.ids()) {
      const Cell& cell = netlist_.cells[id];
      if (cell.isHard()) addHard(id);
      if (cell.isClockGate() || cell.isHard()) continue;
      declarations_ += concat("  wire ", nets_[id], ";\n");
      if (cell.isLut()) luts.push_back(id);
      if (cell.isFlipFlop()) domains_[domainOf(cell)].push_back(id);
    }
    for (size_t i = 0; i < luts.size(); i += kLutsInAScope)
      addLuts(llvm::makeArrayRef(luts).slice(i).take_front(kLutsInAScope));
    for (const auto& [domain, flipFlops] : domains_) {
      for (size_t i = 0; i < flipFlops.size(); i += kBankWidth)
        addBank(domain, llvm::makeArrayRef(flipFlops).slice(i).take_front(kBankWidth));
    }
    if (!controls_.empty())
      logic_ += fillTemplate(kControlSection, {{"PLAIN", plain_}, {"SETTLED", settled_}});
    return nets_.file(header, concat(declarations_, '\n', logic_));
  }

 private:
  /// The names of a clock, its enable, a clear and a preset. All are active high, or else empty.
  using Domain = std::array<std::string, 4>;

  /// The logic reads `x` and `z` as 0. No net is then ever unknown, however it was optimised.
  void connect(const WholePort& port) {
    const auto driven = [&](const WholePort::Bit& bit) {
      if (!bit.enable.valid()) return nets_[bit.driver];
      return concat(nets_[bit.enable], "? ", nets_[bit.driver], ": 1'bz");
    };
    const auto isPlainOutput = [](const WholePort::Bit& bit) {
      return !bit.input.valid() && !bit.enable.valid();
    };
    if (llvm::all_of(port.bits, isPlainOutput)) {
      std::vector<std::string> values;
      llvm::transform(port.bits, std::back_inserter(values), driven);
      logic_ += concat("  assign ", port.name, "= ", verilogBundle(std::move(values)), ";\n");
      return;
    }
    const auto [left, right] = port.range.value_or(WholePort::Range());
    for (int64_t index = right; const WholePort::Bit& bit : port.bits) {
      const std::string pad = port.range ? concat(port.name, '[', index, ']') : port.name;
      index += left < right ? -1 : 1;
      if (bit.driver.valid()) logic_ += concat("  assign ", pad, "= ", driven(bit), ";\n");
      if (!bit.input.valid()) continue;
      pads_[bit.input] = pad;
      logic_ += concat("  assign ", nets_[bit.input], "= ", pad, "=== 1'b1;\n");
    }
  }

  std::string bundleOf(llvm::ArrayRef<CellId> bits) const {
    std::vector<std::string> names;
    for (const CellId bit : bits) names.push_back(nets_[bit]);
    return verilogBundle(std::move(names));
  }

  void addLuts(llvm::ArrayRef<CellId> luts) {
    logic_ += concat("  generate if (1) begin : ", nets_.unusedName("luts"), '\n');
    for (const CellId id : luts)
      logic_ += concat("    assign ", nets_[id], "= ", expression(netlist_.cells[id]), ";\n");
    logic_ += "  end endgenerate\n";
  }

  /// The table holds the complement. Icarus evaluates a select at once and an inverter in its turn,
  /// so the inverter keeps it from following every glitch down every path.
  std::string expression(const Cell& lut) {
    if (lut.inputs.size() < 2) return nets_.sumOfProducts(lut);
    std::string rows = concat(lut.function.rows(), "'h");
    for (uint32_t row = lut.function.rows(); row > 0;) {
      int digit = 0;
      for (int i = 0; i < 4; ++i) digit = 2 * digit + (lut.function.get(--row) ? 0 : 1);
      rows += "0123456789abcdef"[digit];
    }
    std::string& table = tables_[rows];
    if (table.empty()) {
      table = nets_.unusedName("table");
      declarations_ +=
          concat("  wire [", lut.function.rows() - 1, ":0] ", table, "= ", rows, ";\n");
    }
    return concat('~', table, '[', bundleOf(lut.inputs), ']');
  }

  /// A control takes a pad as it is, so that `x` there asserts nothing.
  const std::string& controlNet(CellId net) const {
    return pads_[net].empty() ? nets_[net] : pads_[net];
  }

  std::string level(CellId net, bool high) const {
    return concat(high ? "" : "!", controlNet(net));
  }

  std::string control(std::string_view pattern, const std::string& value, const std::string& nets) {
    std::string& name = controls_[{pattern, value}];
    if (!name.empty()) return name;
    name = nets_.unusedName(pattern == kReset ? "reset" : "clock");
    declarations_ += concat("  reg ", name, ";\n");
    plain_ += concat("  always @* ", name, "= ", value, ";\n");
    settled_ += fillTemplate(pattern, {{"NAME", name}, {"VALUE", value}, {"NETS", nets}});
    return name;
  }

  /// A signal that rises at each such edge of the clock.
  std::string strobe(CellId clock, Edge edge) {
    return control(netlist_.cells[clock].isSource() ? kPadClock : kInnerClock,
                   level(clock, edge == Edge::Rising), controlNet(clock));
  }

  void addHard(CellId id) {
    const Cell& cell = netlist_.cells[id];
    const auto* memory = cell.primitive->as<Memory>();
    std::vector<std::string> inputs;
    for (const CellId input : cell.inputs) inputs.push_back(nets_[input]);
    for (size_t i = 0; const HardPort& port : cell.primitive->ports) {
      if (port.role != HardPort::Role::Clock) continue;
      const Edge edge = memory != nullptr ? memory->accesses[i++].edge : Edge::Rising;
      inputs[port.first] =
          concat(edge == Edge::Rising ? "" : "!", strobe(cell.inputs[port.first], edge));
    }
    std::vector<std::string> outputs = nets_.outputsOf(id);
    // The user's model is outside the logic, as a pad is.
    for (std::string& net : outputs) {
      if (net.empty() || cell.primitive->as<UserBlock>() == nullptr) continue;
      const std::string pin = nets_.unusedName("pin");
      declarations_ += concat("  wire ", pin, ";\n");
      logic_ += concat("  assign ", std::exchange(net, pin), "= ", pin, "=== 1'b1;\n");
    }
    logic_ += nets_.instance(id, inputs, std::move(outputs));
  }

  Domain domainOf(const Cell& flipFlop) {
    Domain domain;
    auto& [clock, enable, clear, preset] = domain;
    clock = strobe(netlist_.clockOf(flipFlop), flipFlop.edge);
    if (const CellId gate = netlist_.clockGateOf(flipFlop); gate.valid())
      enable = nets_[netlist_.cells[gate].enable()];
    // A preset that outlasts the clear acts when the clear ends.
    std::string unlessCleared;
    std::string orClear;
    if (const CellId net = flipFlop.control(kClear); net.valid()) {
      clear = control(kReset, level(net, flipFlop.clear == Trigger::High), controlNet(net));
      unlessCleared = concat(" && ", level(net, flipFlop.clear != Trigger::High));
      orClear = " or " + controlNet(net);
    }
    if (const CellId net = flipFlop.control(kPreset); net.valid()) {
      preset = control(kReset, level(net, flipFlop.preset == Trigger::High) + unlessCleared,
                       controlNet(net) + orClear);
    }
    return domain;
  }

  void addBank(const Domain& domain, llvm::ArrayRef<CellId> flipFlops) {
    const auto& [clock, enable, clear, preset] = domain;
    const std::string state = nets_.unusedName("state");
    const std::string next = nets_.unusedName("next");
    const size_t width = flipFlops.size();
    std::string initial;
    std::vector<CellId> data;
    for (const CellId id : flipFlops) {
      initial.insert(initial.begin(), netlist_.cells[id].initial == InitialValue::One ? '1' : '0');
      data.push_back(netlist_.cells[id].data());
    }
    declarations_ += concat("  reg [", width - 1, ":0] ", state, "= ", width, "'b", initial,
                            ";\n  wire [", width - 1, ":0] ", next, ";\n");
    logic_ += concat("  assign ", bundleOf(flipFlops), " = ", state, ";\n  assign ", next, "= ",
                     bundleOf(data), ";\n  always @(posedge ", clock);
    std::string body;
    for (const auto& [reset, value] : {std::pair{clear, ""}, {preset, "~"}}) {
      if (reset.empty()) continue;
      logic_ += "or posedge " + reset;
      body += concat("if (", reset, ") ", state, "<= ", value, width, "'b0;\n    else ");
    }
    if (!enable.empty()) body += concat("if (", enable, ") ");
    logic_ += concat(")\n    ", body, state, "<= ", next, ";\n");
  }

  const Netlist& netlist_;
  const std::vector<WholePort> ports_;
  VerilogNets nets_;
  IdVector<CellId, std::string> pads_{netlist_.cells.size()};
  std::map<std::string, std::string> tables_;
  std::map<std::pair<std::string_view, std::string>, std::string> controls_;
  std::map<Domain, std::vector<CellId>> domains_;
  std::string declarations_;
  std::string logic_;
  std::string plain_;
  std::string settled_;
};

}  // namespace

std::string verilogModel(const Netlist& netlist) {
  if (!netlist.usesHardware()) return ModelWriter(netlist).run();
  return ModelWriter(withoutDeadCells(withoutAdders(withoutLoadControls(netlist)))).run();
}

}  // namespace fabc
