#include "compiler/frontend/rtl/gates/gate_graph.h"

#include <llvm/ADT/StringSet.h>

#include <set>

#include "compiler/frontend/netlists/netlist_builder.h"

namespace fabc::rtl {
namespace {

using LeafKind = GateGraph::Leaf::Kind;

class CellMaker {
 public:
  CellMaker(const GateGraph& graph, const FlatDesign& design,
            std::span<const std::optional<Literal>> values, Diagnostics& diagnostics)
      : graph_(graph),
        aig_(graph.aig),
        design_(design),
        values_(values),
        diagnostics_(diagnostics),
        builder_(design.name, diagnostics),
        uses_(aig_.size()),
        nets_(size_t{2} * aig_.size()) {}

  Netlist run() {
    findLiveNodes();
    diagnostics_.stopIfErrors();
    addNets();
    addHardCells();
    auto origin = graph_.origins.begin();
    for (uint32_t node = 1; node < aig_.size(); ++node) {
      while (origin + 1 != graph_.origins.end() && origin[1].first <= node) ++origin;
      if (uses_[node].isLive) drive(node, *origin);
    }
    for (const Wire& port : design_.ports()) {
      names_.portOrder.push_back(port.name);
      for (size_t i = 0; port.direction != Direction::Input && i < port.bits.size(); ++i)
        addOutput(port, i);
    }
    Netlist netlist = builder_.finish();
    names_.instances = design_.instances;
    netlist.sourceNames = std::make_shared<const SourceNames>(std::move(names_));
    netlist.isRaw = true;
    return netlist;
  }

 private:
  struct Use {
    bool isLive = false;
    bool feedsGates = false;  // which can read either phase
    std::array<bool, 2> phases{};
  };

  /// A clock or a reset can act on either level, so it takes an input or a flip-flop as it is.
  Literal controlOf(Literal literal) const {
    return aig_.isAnd(literal.node()) || literal.node() == 0 ? literal
                                                             : Literal(literal.node(), false);
  }

  void reach(Literal literal, bool inEitherPhase) {
    Use& use = uses_[literal.node()];
    (inEitherPhase ? use.feedsGates : use.phases[literal.inverted() ? 1 : 0]) = true;
    if (!std::exchange(use.isLive, true)) pending_.push_back(literal.node());
  }

  /// An output that merely repeats an `inout` has the same net, and a plain pad.
  const GateGraph::Pad* padOf(const Wire& port, Bit bit) const {
    const auto pad = graph_.pads.find(bit);
    const bool isOwn = (port.direction == Direction::Both) == design_.padDrivers.contains(bit);
    return pad != graph_.pads.end() && isOwn ? &pad->second : nullptr;
  }

  void addOutput(const Wire& port, size_t i) {
    const GateGraph::Pad* pad = padOf(port, port.bits[i]);
    if (pad == nullptr)
      return builder_.addOutput(port.bitName(i), netOf(*values_[port.bits[i]]), port.loc);
    const CellId value = netOf(pad->value);
    builder_.addTriStateOutput(port.bitName(i), value, netOf(pad->enable), port.loc);
  }

  void addHardCells() {
    for (const inference::HardCells::Instance& hard : graph_.hard.all()) {
      if (!liveHard_.contains(hard.firstOutput)) continue;
      inference::HardCells::Instance named = hard;
      if (!named.name.empty()) named.name = unique(named.name);
      inference::emit(
          named, builder_, [&](Literal literal) { return netOf(literal); },
          [&](Literal output) { return uses_[output.node()].isLive; });
    }
  }

  void findLiveNodes() {
    for (const Wire& port : design_.ports()) {
      for (const Bit bit : port.bits) {
        const GateGraph::Pad* pad = padOf(port, bit);
        if (pad == nullptr) reach(*values_[bit], false);
        if (pad == nullptr) continue;
        for (const Literal pin : {pad->input, pad->value, pad->enable}) reach(pin, false);
      }
    }
    for (const auto& [node, keep] : graph_.kept) {
      if (keep == Keep::Always) reach({node, false}, false);
    }
    std::set<uint32_t> faults;
    while (!pending_.empty()) {
      const uint32_t node = pending_.back();
      pending_.pop_back();
      if (aig_.isAnd(node)) {
        reach(aig_[node].left, true);
        reach(aig_[node].right, true);
      }
      if (aig_.isAnd(node) || node == 0) continue;
      if (const inference::HardCells::Instance* hard = graph_.hard.ownerOf(node)) {
        if (!liveHard_.insert(hard->firstOutput).second) continue;
        for (const Literal input : hard->inputs) reach(input, false);
        continue;
      }
      const GateGraph::Leaf& leaf = graph_.leaves.at(node);
      if (leaf.kind == LeafKind::Fault) faults.insert(leaf.fault);
      reach(leaf.flipFlop.data, false);
      for (const Literal control : {leaf.flipFlop.clock, leaf.flipFlop.clear, leaf.flipFlop.preset})
        reach(controlOf(control), false);
    }
    std::set<std::tuple<uint16_t, uint32_t, std::string>> said;
    for (const uint32_t number : faults) {
      const Diagnostic& fault = graph_.faults[number];
      if (said.emplace(fault.loc.file, fault.loc.line, fault.message).second)
        diagnostics_.report(fault);
    }
  }

  /// Escaped identifiers can spell the same name as a bit of a bus or a wire of an instance.
  std::string unique(std::string name) {
    while (!taken_.insert(name).second) name += '~';
    return name;
  }

  void name(Literal literal, std::string text, SourceLoc loc) {
    const Use& use = uses_[literal.node()];
    const bool canExist = use.feedsGates || use.phases[literal.inverted() ? 1 : 0] ||
                          (use.isLive && !literal.inverted() && isFixed(literal.node()));
    if (literal.node() == 0 || !canExist) return;
    CellId& net = nets_[literal.code()];
    if (!net.valid())
      net = builder_.addNet(std::move(text), loc);
    else
      names_.aliases.emplace(std::move(text), builder_.nameOf(net));
  }

  /// Only a plain gate may be made in the other phase.
  bool isFixed(uint32_t node) const { return !aig_.isAnd(node) || aig_.isBarrier(node); }

  void addNets() {
    for (const Wire& port : design_.ports()) {
      for (size_t i = 0; i < port.bits.size(); ++i) {
        if (!taken_.insert(port.bitName(i)).second)
          fail(Code::Duplicate, port.loc, "two ports are called ", quote(port.bitName(i)));
        if (port.direction == Direction::Input)
          name(*values_[port.bits[i]], port.bitName(i), port.loc);
        if (port.direction == Direction::Both)
          name(graph_.pads.at(port.bits[i]).input, port.bitName(i), port.loc);
      }
    }
    for (const auto& [node, leaf] : graph_.leaves) {
      if (!leaf.name.empty()) name({node, false}, unique(leaf.name), {});
    }
    for (const bool best : {true, false}) {
      for (size_t number = 0; number < design_.wires.size(); ++number) {
        const Wire& wire = design_.wires[number];
        const bool isPort = number < design_.portCount;
        if (wire.name.empty() || (isPort && wire.direction != Direction::Output)) continue;
        for (size_t i = 0; i < wire.bits.size(); ++i) {
          const std::optional<Literal>& value = values_[wire.bits[i]];
          if (value && uses_[value->node()].isLive &&
              (design_.nets[wire.bits[i]].wire == number) == best)
            name(*value, isPort ? wire.bitName(i) : unique(wire.bitName(i)), wire.loc);
        }
      }
    }
  }

  CellId netOf(Literal literal) {
    if (literal.node() == 0) return builder_.constant(literal.inverted());
    CellId& net = nets_[literal.code()];
    if (!net.valid()) net = builder_.addNet({});
    return net;
  }

  bool isWanted(Literal literal) const {
    return nets_[literal.code()].valid() ||
           uses_[literal.node()].phases[literal.inverted() ? 1 : 0];
  }

  /// Gates read a node through its inverter if it has one, so that the inverter's name stays alive.
  std::pair<CellId, bool> operandOf(Literal literal) {
    const Literal read(literal.node(), isWanted({literal.node(), true}));
    return {netOf(read), read != literal};
  }

  void driveGate(Literal result, SourceLoc loc) {
    const Aig::Node& gate = aig_[result.node()];
    const int width = aig_.isBarrier(result.node()) ? 1 : 2;
    CellList inputs;
    TruthTable function(width, true);
    for (int pin = 0; pin < width; ++pin) {
      const auto [net, inverted] = operandOf(pin == 0 ? gate.left : gate.right);
      inputs.push_back(net);
      function &= inverted ? ~TruthTable::variable(width, pin) : TruthTable::variable(width, pin);
    }
    builder_.driveByLut(netOf(result), inputs, result.inverted() ? ~function : function, loc);
  }

  void driveFlipFlop(CellId net, const FlipFlop& flipFlop, SourceLoc loc) {
    const auto isFlipped = [&](Literal control) { return controlOf(control) != control; };
    Cell cell{.edge = isFlipped(flipFlop.clock) ? Edge::Falling : Edge::Rising,
              .initial = flipFlop.startsHigh ? InitialValue::One : InitialValue::Zero,
              .loc = loc,
              .inputs = {netOf(flipFlop.data), netOf(controlOf(flipFlop.clock))}};
    for (const auto& [trigger, control] :
         {std::pair{&cell.clear, flipFlop.clear}, std::pair{&cell.preset, flipFlop.preset}}) {
      if (control == Literal::constant(false)) continue;
      *trigger = isFlipped(control) ? Trigger::Low : Trigger::High;
      cell.inputs.push_back(netOf(controlOf(control)));
    }
    builder_.driveByFlipFlop(net, std::move(cell));
  }

  void drive(uint32_t node, const GateGraph::Origin& origin) {
    const Literal plain(node, false);
    const Literal made = plain ^ (!isFixed(node) && !isWanted(plain) && isWanted(!plain));
    const CellId net = netOf(made);
    if (aig_.isAnd(node)) {
      driveGate(made, origin.loc);
    } else if (graph_.hard.ownerOf(node) == nullptr) {
      const GateGraph::Leaf& leaf = graph_.leaves.at(node);
      if (leaf.kind == LeafKind::Port) builder_.driveByInput(net, origin.loc);
      if (leaf.kind == LeafKind::FlipFlop) driveFlipFlop(net, leaf.flipFlop, origin.loc);
      if (leaf.kind == LeafKind::Forward)
        builder_.driveByWire(net, netOf(leaf.flipFlop.data), origin.loc);
    }
    const auto kept = graph_.kept.find(node);
    builder_.describe(net, origin.instance, kept != graph_.kept.end() ? kept->second : Keep::No);
    if (made != plain || !isWanted(!plain)) return;
    const auto written = graph_.inversions.find(node);
    const GateGraph::Origin& inverter =
        written != graph_.inversions.end() ? written->second : origin;
    builder_.driveByLut(netOf(!plain), {net}, ~TruthTable::variable(1, 0), inverter.loc);
    builder_.describe(netOf(!plain), inverter.instance, Keep::No);
  }

  const GateGraph& graph_;
  const Aig& aig_;
  const FlatDesign& design_;
  std::span<const std::optional<Literal>> values_;
  Diagnostics& diagnostics_;
  NetlistBuilder builder_;
  std::vector<Use> uses_;
  std::vector<uint32_t> pending_;
  std::set<uint32_t> liveHard_;  // by their first outputs
  std::vector<CellId> nets_;     // by literal
  llvm::StringSet<> taken_;
  SourceNames names_;
};

}  // namespace

Netlist netlistOf(const GateGraph& graph, const FlatDesign& design,
                  std::span<const std::optional<Literal>> values, Diagnostics& diagnostics) {
  return CellMaker(graph, design, values, diagnostics).run();
}

}  // namespace fabc::rtl
