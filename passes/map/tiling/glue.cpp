#include "passes/map/tiling/glue.h"

#include "compiler/support/text.h"

namespace fabc::map {

Glue::Glue(int inputs) : netlist_{.name = "tiling"} {
  for (int i = 0; i < inputs; ++i)
    signalOf(netlist_.cells.add({.kind = CellKind::Input, .name = concat("in", i)}));
}

CellId Glue::net(Literal signal) {
  if (const CellId known = nets_.lookup(signal.code()); known.valid()) return known;
  CellList inputs;
  TruthTable function(0, signal.inverted());
  if (aig_.isAnd(signal.node())) {
    function = TruthTable(2, true);
    for (const Literal operand : {aig_[signal.node()].left, aig_[signal.node()].right}) {
      const TruthTable pin = TruthTable::variable(2, static_cast<int>(inputs.size()));
      function &= operand.inverted() ? ~pin : pin;
      inputs.push_back(net({operand.node(), false}));
    }
    if (signal.inverted()) function = ~function;
  } else if (signal.node() != 0) {
    inputs = {net(!signal)};
    function = ~TruthTable::variable(1, 0);
  }
  dropRedundantInputs(inputs, function);
  return nets_[signal.code()] = netlist_.addLut(std::move(inputs), std::move(function));
}

Literal Glue::signalOf(CellId net) {
  const Literal signal = aig_.addInput();
  nets_[signal.code()] = net;
  return signal;
}

Literal Glue::addLut(const TruthTable& function, const LiteralList& inputs) {
  CellList nets;
  for (const Literal signal : inputs) nets.push_back(net(signal));
  return signalOf(netlist_.addLut(std::move(nets), function));
}

Literal Glue::addRegister(Literal data, Literal enable, Literal clock, Edge edge) {
  Cell cell{.kind = CellKind::FlipFlop,
            .edge = edge,
            .name = nextName("$held"),
            .inputs = {net(data), net(clock)}};
  if (enable != Literal::constant(true)) {
    cell.load = Trigger::High;
    cell.inputs.push_back(net(enable));
  }
  return signalOf(netlist_.cells.add(std::move(cell)));
}

std::vector<Literal> Glue::addHard(PrimitiveRef primitive, std::span<const Literal> inputs,
                                   std::string_view stem) {
  CellList nets;
  for (const Literal signal : inputs) nets.push_back(net(signal));
  const CellId hard = netlist_.addHard(std::move(primitive), std::move(nets), nextName(stem));
  std::vector<Literal> outputs;
  for (const CellId id : IdRange<CellId>(hard.index() + 1, netlist_.cells.size()))
    outputs.push_back(signalOf(id));
  return outputs;
}

Netlist Glue::finish(std::span<const Literal> outputs) {
  for (const Literal signal : outputs)
    netlist_.outputs.push_back(
        {.name = concat("out", netlist_.outputs.size()), .driver = net(signal)});
  return std::move(netlist_);
}

std::string Glue::nextName(std::string_view stem) { return concat(stem, counts_[stem]++); }

}  // namespace fabc::map
