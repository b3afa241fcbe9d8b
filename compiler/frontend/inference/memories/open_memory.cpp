#include "compiler/frontend/inference/memories/open_memory.h"

#include "compiler/frontend/inference/memories/logic_memory.h"

namespace fabc::inference {
namespace {

/// Only what a write stores while it is enabled matters, which may be simpler than its pins.
void readWrites(const GateView& view, OpenMemory& memory) {
  const Cell& store = view.netlist.cells[memory.store];
  int first = 0;
  for (MemoryWrite& write : memory.source.writes) {
    const auto on = [&](StorePort port) { return view.literalsOf(store.netsOn(first + port)); };
    write = {on(kStoreClock)[0], on(kStoreAddress), on(kStoreData), on(kStoreEnables), write.loc};
    first += kStorePorts;
  }
  std::erase_if(memory.source.writes, [](const MemoryWrite& write) {
    return llvm::all_of(write.enables, [](Literal enable) { return enable == kFalse; });
  });
}

void simplifyWrite(Aig& aig, MemoryWrite& write) {
  const Literal any = anyOf(aig, write.enables);
  for (Literal& bit : write.address) bit = assuming(aig, bit, any);
  for (size_t bit = 0; bit < write.data.size(); ++bit)
    write.data[bit] = assuming(aig, write.data[bit], write.enables[bit]);
}

/// To write back what a word holds is not to write, unless that undoes an earlier write.
void dropWriteBacks(GateView& view, OpenMemory& memory) {
  MemoryWrite& write = memory.source.writes[0];
  const Literal any = anyOf(view.aig, write.enables);
  for (const OpenRead& read : memory.reads) {
    Literals address = read.address;
    for (Literal& bit : address) bit = assuming(view.aig, bit, any);
    if (Word::ofBits(address).trimmed().bits != Word::ofBits(write.address).trimmed().bits ||
        memory.source.shape.offset < 0)
      continue;
    for (size_t bit = 0; bit < write.data.size(); ++bit) {
      if (!read.outputs[bit].valid()) continue;
      const auto [load, data] =
          withoutHold(view.aig, write.data[bit], view.literalOf(read.outputs[bit]), kDeepestHold);
      write.enables[bit] = view.aig.makeAnd(write.enables[bit], load);
      write.data[bit] = load == kFalse ? kFalse : data;
    }
  }
}

/// The number of the word at a constant address, if there is one.
std::optional<size_t> wordAt(const MemoryShape& shape, const Literals& address) {
  constexpr size_t kWidest = 62;
  const Word given = Word::ofBits(address, shape.offset < 0).trimmed();
  if (given.width() > kWidest) return std::nullopt;
  int64_t number = given.isSigned ? -1 : 0;
  for (const Literal bit : llvm::reverse(given.bits)) number = 2 * number + (bit == kTrue ? 1 : 0);
  number -= shape.offset;
  if (number < 0 || number >= static_cast<int64_t>(shape.words)) return std::nullopt;
  return number;
}

struct StoredWords {
  Word now;
  Word next;
};

StoredWords storeWords(GateView& view, const SourceMemory& memory, size_t first, size_t count) {
  const MemoryShape shape{count, memory.shape.width,
                          memory.shape.offset + static_cast<int64_t>(first)};
  const auto initial = [&](size_t bit) { return memory.contents[first * shape.width + bit]; };
  view.workFor(memory.loc, memory.instance);
  Literals stored(count * shape.width);
  for (size_t bit = 0; bit < stored.size(); ++bit) {
    stored[bit] = memory.writes.empty() ? Literal::constant(initial(bit))
                                        : view.addFlipFlop(nameOfBit(memory.name, shape, bit));
  }
  WordWriter writer(view.aig, memory.name, shape, stored);
  for (const MemoryWrite& write : memory.writes) writer.add(write);
  for (size_t bit = 0; bit < stored.size() && !memory.writes.empty(); ++bit) {
    view.connect(
        stored[bit],
        {.data = writer.next()[bit], .clock = writer.clockOf(bit), .startsHigh = initial(bit)});
    view.netlist.cells[view.leafAt(stored[bit].node())].keep = memory.keep;
  }
  return {Word::ofBits(std::move(stored)), Word::ofBits(writer.next())};
}

}  // namespace

std::optional<Literal> OpenMemory::writeClock() const {
  const auto hasFirstClock = [&](const MemoryWrite& write) {
    return write.clock == source.writes[0].clock;
  };
  if (source.writes.empty() || !llvm::all_of(source.writes, hasFirstClock)) return std::nullopt;
  return source.writes[0].clock;
}

std::vector<OpenMemory> openMemories(GateView& view, const HardNotes& notes) {
  const Netlist& netlist = view.netlist;
  const IdLists<CellId, CellId> outputs = hardOutputsOf(netlist);
  std::map<CellId, OpenMemory> byStore;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isHard() || cell.inputs.empty()) continue;
    const Cell& last = netlist.cells[cell.inputs.back()];
    const auto source = notes.stores.find(last.primitive);
    if (source == notes.stores.end()) continue;
    const auto [entry, isNew] = byStore.try_emplace(last.inputs[0]);
    if (isNew) entry->second = {source->second, last.inputs[0]};
    OpenRead read{view.literalsOf(cell.netsOn(kReadAddress)),
                  std::vector<CellId>(source->second.shape.width), cell.loc};
    for (const CellId output : outputs[id]) read.outputs[netlist.cells[output].bit] = output;
    entry->second.reads.push_back(std::move(read));
  }
  std::vector<OpenMemory> memories;
  for (auto& [store, memory] : byStore) {
    readWrites(view, memory);
    for (MemoryWrite& write : memory.source.writes) simplifyWrite(view.aig, write);
    if (memory.writeClock()) dropWriteBacks(view, memory);
    memories.push_back(std::move(memory));
  }
  return memories;
}

Literals initialWord(const SourceMemory& memory, const Literals& address) {
  Literals bits(memory.shape.width);
  const std::optional<size_t> word = wordAt(memory.shape, address);
  for (size_t bit = 0; word && bit < bits.size(); ++bit)
    bits[bit] = Literal::constant(memory.contents[*word * bits.size() + bit]);
  return bits;
}

Literals copyOfWord(GateView& view, const SourceMemory& memory, const Literals& address) {
  const std::optional<size_t> word = wordAt(memory.shape, address);
  return word ? storeWords(view, memory, *word, 1).now.bits : Literals(memory.shape.width);
}

void buildInLogic(GateView& view, const OpenMemory& memory) {
  const SourceMemory& source = memory.source;
  const StoredWords stored = storeWords(view, source, 0, source.shape.words);
  WordOps words(view.aig, WordOps::kAll);
  const auto read = [&](const OpenRead& port, const Word& contents, auto give) {
    view.workFor(port.loc, source.instance);
    const Word word = Word::ofBits(readWord(words, source.shape, contents, port.address));
    for (size_t bit = 0; bit < port.outputs.size(); ++bit) {
      if (port.outputs[bit].valid()) give(port.outputs[bit], word.bit(bit));
    }
  };
  for (const OpenRead& port : memory.reads)
    read(port, stored.now, [&](CellId output, Literal value) { view.replace(output, value); });
  for (const ClockedRead& port : memory.clockedReads) {
    read(port.word, port.showsNew ? stored.next : stored.now, [&](CellId output, Literal value) {
      const Literal held = view.literalOf(output);
      view.connect(held, {mux(view.aig, port.enable, value, held), port.clock});
    });
  }
}

}  // namespace fabc::inference
