#include "passes/map/adder_operands.h"

#include "passes/map/map.h"

namespace fabc::map {
namespace {

constexpr std::array kAdderOperands{Adder::kA, Adder::kB};

bool isAdder(const Cell& cell) { return cell.isHard() && cell.isOfAdder(); }

/// Which of an adder's operands its element takes in, of those that `mayTake` allows. It takes a
/// copy of an inverter in any case.
std::array<bool, 2> operandsTaken(const Netlist& netlist, const Cell& adder, int lutSize,
                                  llvm::function_ref<bool(CellId)> mayTake) {
  const auto netsOf = [&](Adder::Input operand, bool isTaken) {
    const Cell& driver = netlist.cells[adder.inputs[operand]];
    const bool isConstant = driver.isLut() && driver.inputs.empty();
    return isTaken || isConstant ? driver.inputs : CellList{adder.inputs[operand]};
  };
  const auto isOffered = [&](Adder::Input operand) {
    const Cell& driver = netlist.cells[adder.inputs[operand]];
    return driver.isLut() && !driver.inputs.empty() && driver.keep == Keep::No &&
           (driver.inputs.size() == 1 || mayTake(adder.inputs[operand]));
  };
  for (const auto& [a, b] : {std::pair{true, true}, {true, false}, {false, true}}) {
    if ((!a || isOffered(Adder::kA)) && (!b || isOffered(Adder::kB)) &&
        fitBesideAdder(netsOf(Adder::kA, a), netsOf(Adder::kB, b), lutSize))
      return {a, b};
  }
  return {};
}

}  // namespace

IdVector<CellId, bool> absorbedLuts(const Netlist& netlist, int lutSize) {
  IdVector<CellId, bool> absorbed(netlist.cells.size(), false);
  if (llvm::none_of(netlist.cells, isAdder)) return absorbed;
  const IdVector<CellId, int> readers = countReaders(netlist);
  for (const Cell& adder : llvm::make_filter_range(netlist.cells, isAdder)) {
    const std::array<bool, 2> taken =
        operandsTaken(netlist, adder, lutSize, [&](CellId lut) { return readers[lut] == 1; });
    for (const Adder::Input operand : kAdderOperands)
      absorbed[adder.inputs[operand]] = taken[operand] && readers[adder.inputs[operand]] == 1;
  }
  return absorbed;
}

Netlist withOwnOperands(Netlist netlist, int lutSize) {
  if (llvm::none_of(netlist.cells, isAdder)) return netlist;
  IdVector<CellId, int> readers = countReaders(netlist);
  IdVector<CellId, int> otherReaders = readers;
  for (const Cell& adder : llvm::make_filter_range(netlist.cells, isAdder)) {
    for (const Adder::Input operand : kAdderOperands) --otherReaders[adder.inputs[operand]];
  }
  for (const CellId id : netlist.cells.ids()) {
    if (!isAdder(netlist.cells[id])) continue;
    const std::array<bool, 2> taken = operandsTaken(
        netlist, netlist.cells[id], lutSize, [&](CellId lut) { return otherReaders[lut] == 0; });
    for (const Adder::Input operand : kAdderOperands) {
      const CellId shared = netlist.cells[id].inputs[operand];
      if (!taken[operand] || readers[shared] == 1 || netlist.cells[shared].inputs.size() == 1)
        continue;
      --readers[shared];
      Cell copy = netlist.cells[shared];
      copy.name.clear();
      const CellId own = netlist.cells.add(std::move(copy));
      netlist.cells[id].inputs[operand] = own;
    }
  }
  return withoutDeadCells(std::move(netlist));
}

}  // namespace fabc::map
