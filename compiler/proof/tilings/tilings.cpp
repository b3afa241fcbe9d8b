#include "compiler/proof/tilings/tilings.h"

#include <llvm/ADT/StringMap.h>

#include "compiler/logic/factor.h"
#include "compiler/logic/tiling/equal_pins.h"
#include "compiler/proof/tilings/claims.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

bool hasPinsOf(const Netlist& by, const Primitive& primitive) {
  if (std::ssize(by.cells) < primitive.inputs || std::ssize(by.outputs) != primitive.outputs)
    return false;
  for (const CellId id : by.cells.ids()) {
    if (by.cells[id].isSource() != std::cmp_less(id.index(), primitive.inputs)) return false;
  }
  return true;
}

bool isSameClaim(const TilingClaim& a, const TilingClaim& b) {
  return &a.by == &b.by && std::ranges::equal(a.guide, b.guide) && a.pins == b.pins &&
         a.isRead == b.isRead && a.replaced == b.replaced;
}

class TilingChecker {
 public:
  TilingChecker(const Netlist& golden, int conflictLimit)
      : golden_(golden),
        conflictLimit_(conflictLimit),
        live_(liveCells(golden)),
        outputs_(hardOutputsOf(golden)),
        equalPins_(golden),
        result_{.netlist = golden} {
    for (const CellId id : golden.cells.ids()) {
      if (golden.cells[id].isHard()) untiled_[golden.cells[id].name] = id;
    }
  }

  CheckedHint run(const Tilings& hint) {
    for (const Tilings::Tiling& tiling : hint.tilings) {
      const CellId hard = std::exchange(untiled_[tiling.replaced], CellId());
      const std::string fault = hard.valid() ? findFault(hard, tiling) : "there is no such cell";
      if (!fault.empty())
        return {concat("the blocks for ", quote(tiling.replaced), " are wrong: ", fault)};
      replace(hard, *tiling.by);
    }
    if (!findLoop(result_.netlist).empty()) return {"the glue of some blocks closes a loop"};
    result_.netlist = withoutDeadCells(std::move(result_.netlist));
    return std::move(result_);
  }

 private:
  std::string findFault(CellId id, const Tilings::Tiling& tiling) {
    const Primitive& primitive = *golden_.cells[id].primitive;
    const bool isMemory = primitive.as<Memory>() != nullptr;
    if (!isMemory && primitive.as<Product>() == nullptr) return "it is no memory and no product";
    TilingClaim claim{primitive,
                      *tiling.by,
                      tiling.guide,
                      isMemory ? equalPins_.of(golden_.cells[id]) : std::vector<Literal>(),
                      std::vector(primitive.outputs, false),
                      conflictLimit_};
    for (const CellId output : outputs_[id])
      claim.isRead[golden_.cells[output].bit] = live_[output];
    if (llvm::any_of(proved_, [&](const TilingClaim& known) { return isSameClaim(known, claim); }))
      return {};
    if (!hasPinsOf(claim.by, primitive)) return "they have other pins";
    proved_.push_back(claim);
    return (isMemory ? findMemoryFault : findProductFault)(claim, result_.satCalls);
  }

  void replace(CellId id, const Netlist& by) {
    const Cell& hard = golden_.cells[id];
    IdVector<CellId, Cell>& cells = result_.netlist.cells;
    const size_t pins = hard.inputs.size();
    const auto moved = [&, first = cells.size()](CellId net) {
      return net.index() < pins ? hard.inputs[net.index()] : CellId(first + net.index() - pins);
    };
    for (Cell cell : llvm::drop_begin(by.cells, pins)) {
      llvm::transform(cell.inputs, cell.inputs.begin(), moved);
      if (!cell.name.empty()) cell.name = hard.name + cell.name;
      cell.keep = cell.isHard() ? hard.keep : Keep::No;
      cells.add(std::move(cell));
    }
    for (const CellId output : outputs_[id]) {
      cells[output] = {.keep = cells[output].keep,
                       .inputs = {moved(by.outputs[cells[output].bit].driver)},
                       .function = TruthTable::variable(1, 0)};
    }
    cells[id] = {};
  }

  const Netlist& golden_;
  int conflictLimit_;
  const IdVector<CellId, bool> live_;
  const IdLists<CellId, CellId> outputs_;
  const EqualPins equalPins_;
  llvm::StringMap<CellId> untiled_;
  std::vector<TilingClaim> proved_;
  CheckedHint result_;
};

}  // namespace

void buildLuts(Aig& aig, const Netlist& netlist, IdVector<CellId, Literal>& literals) {
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isLut()) continue;
    LiteralList inputs;
    for (const CellId input : cell.inputs) inputs.push_back(literals[input]);
    literals[id] = buildFunction(aig, cell.function, inputs);
  }
}

CheckedHint checkTilings(const Netlist& golden, const Tilings& hint, int conflictLimit) {
  return TilingChecker(golden, conflictLimit).run(hint);
}

}  // namespace fabc
