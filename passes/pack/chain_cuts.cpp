#include "passes/pack/chain_cuts.h"

#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/ir/physical/absorption.h"

namespace fabc::pack {
namespace {

void cutBefore(CellId adder, CellId zero, Netlist& netlist) {
  const Cell model = netlist.cells[adder];
  const auto addAdder = [&](CellList inputs, std::string_view suffix, Adder::Output output) {
    const CellId added = netlist.addHard(adderPrimitive(), std::move(inputs),
                                         model.name + std::string(suffix), model.loc);
    for (const CellId cell : IdRange<CellId>(added.index(), netlist.cells.size())) {
      netlist.cells[cell].constraintSet = model.constraintSet;
      netlist.cells[cell].instance = model.instance;
    }
    return CellId(added.index() + 1 + output);
  };
  const CellId carry = addAdder({zero, zero, model.inputs[Adder::kCarryIn]}, "$out", Adder::kSum);
  const CellId taken = addAdder({carry, carry, zero}, "$in", Adder::kCarryOut);
  netlist.cells[adder].inputs[Adder::kCarryIn] = taken;
}

}  // namespace

Netlist withShortChains(const std::shared_ptr<const Netlist>& netlist, size_t longest) {
  constexpr size_t kAddersOfACut = 2;
  Netlist result = longest > kAddersOfACut ? *netlist : withoutAdders(*netlist);
  const CellId zero = result.addLut({}, TruthTable());
  const IdLists<ChainId, CellId> chains = carryChains(result);
  for (const ChainId chain : chains.ids()) {
    std::span<const CellId> rest = chains[chain];
    for (size_t room = longest; rest.size() > room; room = longest - 1) {
      rest = rest.subspan(room - 1);
      cutBefore(rest[0], zero, result);
    }
  }
  result.derivation = std::make_shared<const Derivation>(Derivation{netlist});
  return withoutDeadCells(std::move(result));
}

}  // namespace fabc::pack
