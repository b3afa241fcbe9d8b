#include "compiler/proof/hard_pairs.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>

#include "compiler/support/text.h"

namespace fabc {
namespace {

std::string differenceOf(const Cell& original, const Cell& cell) {
  if (original.primitive == cell.primitive || *original.primitive == *cell.primitive) return {};
  const std::string wanted = describe(*original.primitive);
  if (const std::string found = describe(*cell.primitive); found != wanted)
    return concat(quote(cell.name), " is ", found, ", and not ", wanted);
  const auto* memory = cell.primitive->as<Memory>();
  const bool inContents =
      memory != nullptr && memory->contents != original.primitive->as<Memory>()->contents;
  return concat(quote(cell.name), " has the wrong ", inContents ? "contents" : "mode");
}

std::string pairOutputs(const Netlist& golden, const Netlist& revised,
                        IdVector<CellId, CellId>& counterpart) {
  llvm::DenseMap<std::pair<uint32_t, int>, CellId> byBit;
  for (const CellId id : golden.cells.ids()) {
    const Cell& cell = golden.cells[id];
    if (cell.isHardOutput()) byBit[{cell.inputs[0].index(), cell.bit}] = id;
  }
  const IdVector<CellId, int> readers = countReaders(revised);
  for (const CellId id : revised.cells.ids()) {
    const Cell& cell = revised.cells[id];
    if (!cell.isHardOutput()) continue;
    counterpart[id] = byBit.lookup({counterpart[cell.inputs[0]].index(), cell.bit});
    if (!counterpart[id].valid() && readers[id] > 0)
      return concat(quote(revised.displayName(id)), " has no counterpart in the source");
  }
  return {};
}

}  // namespace

std::string pairHardCells(const Netlist& golden, const Netlist& revised,
                          IdVector<CellId, CellId>& counterpart) {
  if (revised.count(CellKind::Hard) == 0) return {};
  llvm::StringMap<CellId> unmatched;
  for (const CellId id : golden.cells.ids()) {
    if (golden.cells[id].isHard()) unmatched[golden.cells[id].name] = id;
  }
  for (const CellId id : revised.cells.ids()) {
    const Cell& cell = revised.cells[id];
    if (!cell.isHard()) continue;
    counterpart[id] = std::exchange(unmatched[cell.name], CellId());
    if (!counterpart[id].valid())
      return concat(quote(cell.name), " has no counterpart in the source");
    if (std::string fault = differenceOf(golden.cells[counterpart[id]], cell); !fault.empty())
      return fault;
  }
  return pairOutputs(golden, revised, counterpart);
}

void countHardCells(const Netlist& netlist, EquivalenceResult& result) {
  for (const Cell& cell : netlist.cells) {
    if (!cell.isHard()) continue;
    result.memories += cell.primitive->as<Memory>() != nullptr ? 1 : 0;
    result.products += cell.primitive->as<Product>() != nullptr ? 1 : 0;
    result.trustedBlocks += cell.primitive->as<UserBlock>() != nullptr ? 1 : 0;
  }
}

}  // namespace fabc
