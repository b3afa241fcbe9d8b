#include "compiler/frontend/language/netlist/signal_graph.h"

#include "compiler/frontend/netlists/netlist_builder.h"

namespace fabc {

class SignalGraph::Lowering {
 public:
  Lowering(SignalGraph& graph, const std::string& name, Diagnostics& diagnostics)
      : graph_(graph), aig_(graph.aig_), builder_(name, diagnostics), nets_(aig_.size()) {}

  Netlist run() {
    nets_[0] = builder_.constant(false);
    for (size_t i = 0; i < graph_.bits_.size(); ++i) {
      // An instance's input is its parent's net, and has no name of its own.
      const Bit& bit = graph_.bits_[i];
      const bool isInnerInput =
          (bit.role == Role::Input || bit.role == Role::TwoWay) && bit.prefixLength > 0;
      nets_[graph_.literals_[i].node()] = builder_.addNet(isInnerInput ? "" : bit.name, bit.loc);
    }
    addHardCells();
    for (const Literal input : graph_.inputs_)
      builder_.driveByInput(nets_[input.node()], graph_.bitOf(input)->loc);
    for (size_t i = 0; i < graph_.bits_.size(); ++i) {
      const Bit& bit = graph_.bits_[i];
      const CellId net = nets_[graph_.literals_[i].node()];
      if (bit.role == Role::Register)
        addRegister(bit, net);
      else if (bit.value)
        builder_.driveByWire(net, netOf(*bit.value, bit.assignedAt), bit.assignedAt);
    }
    for (const Literal output : graph_.outputs_) {
      const Bit& bit = *graph_.bitOf(output);
      if (bit.role == Role::TwoWay)
        addPad(bit);
      else
        builder_.addOutput(bit.name, nets_[output.node()], bit.loc);
    }
    return builder_.finish();
  }

 private:
  CellId netOf(Literal literal, SourceLoc loc) {
    const auto phase = [](int input, Literal operand) {
      return operand.inverted() ? ~TruthTable::variable(2, input) : TruthTable::variable(2, input);
    };
    std::vector<uint32_t> pending{literal.node()};
    while (!pending.empty()) {
      const uint32_t node = pending.back();
      const Aig::Node& gate = aig_[node];
      const CellList operands{nets_[gate.left.node()], nets_[gate.right.node()]};
      if (nets_[node].valid())
        pending.pop_back();
      else if (!operands[0].valid() || !operands[1].valid())
        pending.push_back((operands[0].valid() ? gate.right : gate.left).node());
      else
        nets_[node] = builder_.addLut(operands, phase(0, gate.left) & phase(1, gate.right), loc);
    }
    const CellId plain = nets_[literal.node()];
    return literal.inverted() ? builder_.addLut({plain}, ~TruthTable::variable(1, 0), loc) : plain;
  }

  void addHardCells() {
    for (const inference::HardCells::Instance& hard : graph_.hard_.all()) {
      for (const Literal output : hard.outputs()) nets_[output.node()] = builder_.addNet({});
    }
    for (const inference::HardCells::Instance& hard : graph_.hard_.all()) {
      inference::emit(
          hard, builder_, [&](Literal literal) { return netOf(literal, hard.loc); },
          [](Literal) { return true; });
    }
  }

  void addPad(const Bit& bit) {
    const Drive drive = bit.drive.value_or(Drive());
    const CellId value = netOf(drive.value, bit.assignedAt);
    builder_.addTriStateOutput(bit.name, value, netOf(drive.enable, bit.assignedAt), bit.loc);
  }

  void addRegister(const Bit& bit, CellId net) {
    const std::string_view name = bit.name;
    const CellId next = builder_.addNet(
        concat(name.substr(0, bit.prefixLength), "next(", name.substr(bit.prefixLength), ')'),
        bit.loc);
    if (bit.value) builder_.driveByWire(next, netOf(*bit.value, bit.assignedAt), bit.assignedAt);
    const Clocking& clocking = bit.clocking;
    Cell cell{.edge = clocking.edge,
              .initial = bit.initial,
              .loc = bit.loc,
              .inputs = {next, netOf(clocking.clock, bit.loc)}};
    if (clocking.reset) {
      (bit.initial == InitialValue::One ? cell.preset : cell.clear) =
          clocking.reset->inverted() ? Trigger::Low : Trigger::High;
      cell.inputs.push_back(netOf({clocking.reset->node(), false}, bit.loc));
    }
    builder_.driveByFlipFlop(net, std::move(cell));
  }

  SignalGraph& graph_;
  const Aig& aig_;
  NetlistBuilder builder_;
  std::vector<CellId> nets_;  // by node
};

Literal SignalGraph::declare(Bit bit) {
  const Literal literal = aig_.addInput();
  bitAtNode_[literal.node()] = static_cast<uint32_t>(bits_.size());
  bits_.push_back(std::move(bit));
  literals_.push_back(literal);
  return literal;
}

SignalGraph::Bit* SignalGraph::bitOf(Literal literal) {
  const auto found = bitAtNode_.find(literal.node());
  return found == bitAtNode_.end() || literal.inverted() ? nullptr : &bits_[found->second];
}

void SignalGraph::addPort(Literal bit) {
  const Role role = bitOf(bit)->role;
  if (role == Role::Input || role == Role::TwoWay) inputs_.push_back(bit);
  if (role != Role::Input) outputs_.push_back(bit);
}

void SignalGraph::addDrive(Bit& bit, Drive drive, SourceLoc loc) {
  if (bit.drive) {
    if (bit.drive->enable == inference::kTrue || drive.enable == inference::kTrue) {
      Diagnostic(Code::TwoDrivers, loc, quote(bit.name),
                 " has two drivers, and they do not both have an `if`")
          .note(bit.assignedAt, "first driven here")
          .raise();
    }
    const Literal earlier = aig_.makeAnd(bit.drive->enable, bit.drive->value);
    drive.value = aig_.makeOr(earlier, aig_.makeAnd(drive.enable, drive.value));
    drive.enable = aig_.makeOr(bit.drive->enable, drive.enable);
  }
  bit.drive = drive;
  bit.assignedAt = loc;
}

Netlist SignalGraph::finish(const std::string& name, Diagnostics& diagnostics) {
  hard_.finishMemories();
  return Lowering(*this, name, diagnostics).run();
}

}  // namespace fabc
