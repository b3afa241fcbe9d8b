#include "compiler/frontend/rtl/module.h"

namespace fabc::rtl {

std::string Wire::bitName(size_t index) const {
  if (bits.size() == 1) return name;
  return concat(name, '[', offset + static_cast<int64_t>(ascends ? bits.size() - 1 - index : index),
                ']');
}

const Signal& WordCell::pin(std::string_view pinName) const {
  const Field* found = findNamed(pins, pinName);
  if (found == nullptr)
    fail(Code::Missing, loc, "pin ", quote(pinName), " of ", quote(type), " is not connected");
  return found->bits;
}

Signal WordCell::parameter(std::string_view parameterName) const {
  const Field* found = findNamed(parameters, parameterName);
  return found != nullptr ? found->bits : Signal();
}

uint32_t Module::memoryCalled(std::string_view memoryName, SourceLoc usedAt) const {
  const Memory* found = findNamed(body.memories, memoryName);
  if (found == nullptr) fail(Code::UnknownName, usedAt, "there is no memory ", quote(memoryName));
  return static_cast<uint32_t>(found - body.memories.data());
}

void Module::noteHiddenWire(std::string_view wireName) {
  if (llvm::StringRef rest = wireName; rest.consume_front("$mem2reg_rd$\\"))
    splitMemories.insert(rest.split('$').first.str());
}

void elaborate(Module& module) {
  // A read that sees a write of the same cycle needs the write ports to be there.
  std::stable_partition(module.cells.begin(), module.cells.end(),
                        [](const WordCell& cell) { return !cell.type.starts_with("$memrd"); });
  for (const WordCell& cell : module.cells) {
    if (!isBuiltIn(cell.type)) continue;
    // Yosys marks a module that prints as kept, which says nothing of its logic.
    if (cell.type == "$print" || cell.type == "$check") module.keep = false;
    const size_t first = module.body.ops.size();
    if (!translateMemory(cell, module) && !translateStorage(cell, module))
      translateCell(cell, module);
    for (Op& op : llvm::drop_begin(module.body.ops, first)) op.wishes = cell.wishes;
    if (cell.keep && module.body.ops.size() > first) module.body.ops.back().keep = Keep::Always;
  }
  std::erase_if(module.cells, [](const WordCell& cell) { return isBuiltIn(cell.type); });
  for (const Process& process : module.processes) translateCases(process, module.body);
  translateTriggers(module);
  module.processes = {};
}

}  // namespace fabc::rtl
