#include "compiler/frontend/rtl/gates/memories.h"

#include <llvm/Support/Regex.h>

#include "compiler/frontend/rtl/gates/operators.h"

namespace fabc::rtl {
namespace {

constexpr size_t kMostWrittenBits = 1 << 21;
constexpr size_t kMostReadOnlyBits = 1 << 26;

using Place = std::pair<uint32_t, uint32_t>;

/// The line and the column of each `$readmemh` or `$readmemb` that fills the memory.
std::vector<Place> loadsOf(const Memory& memory, const Sources& sources) {
  if (!memory.loc.valid()) return {};
  const llvm::StringRef text = sources.file(memory.loc.file).text;
  const llvm::StringRef name = llvm::StringRef(memory.name).substr(memory.name.rfind('.') + 1);
  const llvm::Regex load("^[bh][^;]*,[[:space:]]*" + llvm::Regex::escape(name) +
                         "[[:space:]]*[,)]");
  std::vector<Place> places;
  llvm::StringRef rest = text;
  for (uint32_t line = 1; !rest.empty(); ++line, rest = rest.split('\n').second) {
    const llvm::StringRef code = rest.split('\n').first.split("//").first;
    if (line < memory.loc.line) continue;
    for (size_t at = code.find("$readmem"); at != llvm::StringRef::npos;
         at = code.find("$readmem", at + 1)) {
      if (load.match(rest.drop_front(at + strlen("$readmem")).split(';').first))
        places.emplace_back(line, at + 1);
    }
    if (line > memory.loc.line && code.contains("endmodule")) break;
  }
  return places;
}

/// Yosys loads files before it unrolls loops, and gives a load no place, so it gets their order
/// wrong. A load goes after the assignments that the source has before it.
std::vector<const Memory::Fill*> fillsInOrder(const Memory& memory, const Sources& sources) {
  std::vector<const Memory::Fill*> fills;
  for (const Memory::Fill& fill : memory.fills) fills.push_back(&fill);
  llvm::stable_sort(fills, [](const auto* a, const auto* b) { return a->order < b->order; });
  const auto isLoad = [](const Memory::Fill* fill) { return !fill->loc.valid(); };
  if (llvm::all_of(fills, isLoad) || llvm::none_of(fills, isLoad)) return fills;
  const std::vector<Place> loads = loadsOf(memory, sources);
  if (loads.empty()) {
    fail(Code::UnsupportedCell, memory.loc, "Yosys loses the order of the files and the values ",
         "that fill memory ", quote(memory.name), "; call `$readmemh` or `$readmemb` in the ",
         "module's own text, outside macros and included files");
  }
  const auto rank = [&](const Memory::Fill* fill) {
    const Place place{fill->loc.line, fill->loc.column};
    if (!isLoad(fill) && place > loads.front() && place < loads.back())
      fail(Code::UnsupportedCell, fill->loc,
           "Yosys loses the order of this value among the files that fill memory ",
           quote(memory.name), "; put it before all of them, or after");
    return isLoad(fill) ? 1 : (place < loads.front() ? 0 : 2);
  };
  llvm::stable_sort(fills, [&](const auto* a, const auto* b) { return rank(a) < rank(b); });
  return fills;
}

}  // namespace

Memories::Memories(Lowering& lowering) : lowering_(lowering), graph_(lowering.graph) {
  const FlatDesign& design = lowering.design;
  std::set<uint32_t> used;
  size_t writtenBits = 0;
  for (const Op& op : design.body.ops) {
    const auto isRead = [&](Bit bit) { return design.nets[bit].readers > 0; };
    if (op.kind != OpKind::Read || llvm::none_of(op.out, isRead) || !used.insert(op.detail).second)
      continue;
    const Memory& memory = design.body.memories[op.detail];
    const bool isHuge = memory.width == 0 || memory.size > kMostReadOnlyBits / memory.width;
    if (!isHuge && !memory.writes.empty()) writtenBits += memory.size * memory.width;
    if (isHuge || writtenBits > kMostWrittenBits) {
      fail(Code::LimitExceeded, memory.loc, "memory ", quote(memory.name), " has ",
           counted(memory.size, "word"), " of ", counted(memory.width, "bit"),
           "; memories become flip-flops, and a design's may hold ", kMostWrittenBits,
           " bits in all");
    }
  }
}

Signal Memories::needsOf(const Op& read) const {
  Signal needs = read.in[0];
  if (contents_.contains(read.detail)) return needs;
  for (const Memory::Fill& fill : lowering_.design.body.memories[read.detail].fills) {
    for (const Signal* part : {&fill.address, &fill.data, &fill.enables})
      llvm::copy_if(*part, std::back_inserter(needs), isNet);
  }
  return needs;
}

Literals Memories::initialContents(const Memory& memory) {
  Literals contents(memory.size * memory.width);
  for (const Memory::Fill* fill : fillsInOrder(memory, lowering_.sources)) {
    const auto valueOf = [&](Bit bit) {
      const Literal literal = lowering_.literalOf(bit);
      if (literal.node() != 0)
        fail(Code::UnsupportedCell, fill->loc.valid() ? fill->loc : memory.loc,
             "the initial value of memory ", quote(memory.name), " is no constant");
      return literal;
    };
    Signal address;
    for (const Bit bit : fill->address) address.push_back(valueOf(bit).inverted() ? kOne : kZero);
    const int64_t first =
        static_cast<int32_t>(numberOf(resized(address, 32, memory.offset < 0))) - memory.offset;
    for (size_t i = 0; i < fill->data.size() && !fill->enables.empty(); ++i) {
      const int64_t bit = first * static_cast<int64_t>(memory.width) + static_cast<int64_t>(i);
      if (bit >= 0 && bit < std::ssize(contents) &&
          valueOf(fill->enables[i % fill->enables.size()]).inverted())
        contents[bit] = valueOf(fill->data[i]);
    }
  }
  return contents;
}

const Word& Memories::contentsOf(uint32_t number) {
  const auto [entry, isNew] = contents_.try_emplace(number);
  if (!isNew) return entry->second;
  const Memory& memory = lowering_.design.body.memories[number];
  Literals bits = initialContents(memory);
  if (memory.writes.empty() && memory.fills.empty())
    lowering_.warn({Code::YosysWarning, memory.loc, "memory ", quote(memory.name),
                    " is never written or filled, so it reads as 0"});
  graph_.workFor(memory.loc, memory.instance);
  for (size_t i = 0; i < bits.size() && !memory.writes.empty(); ++i) {
    std::string name =
        concat(memory.name, '[', memory.offset + static_cast<int64_t>(i / memory.width), ']');
    if (memory.width > 1) name += concat('[', i % memory.width, ']');
    bits[i] = graph_.addLeaf(
        {GateGraph::Leaf::Kind::FlipFlop, {.startsHigh = bits[i].inverted()}, std::move(name)});
    if (memory.keep != Keep::No) graph_.kept[bits[i].node()] = memory.keep;
  }
  if (!memory.writes.empty()) unconnected_.push_back(number);
  return entry->second = Word::ofBits(std::move(bits));
}

Word Memories::indexOf(const Memory& memory, const Signal& address) {
  Word given = lowering_.wordOf(address, memory.offset < 0);
  if (memory.offset == 0) return given;
  const Word offset = Word::ofInteger(memory.offset);
  const size_t width = std::max(given.width(), offset.width()) + 2;
  return lowering_.words.sumOf(std::array{Term{given}, Term{offset, std::nullopt, true}}, width)
      .resized(width);
}

Literals Memories::read(const Op& op) {
  const Memory& memory = lowering_.design.body.memories[op.detail];
  const Word& contents = contentsOf(op.detail);
  graph_.workFor(op.loc, op.instance);
  if (memory.size == 0) return {};
  if (memory.offset <= 0 || memory.offset > static_cast<int64_t>(memory.size))
    return lowering_.words.pick(contents, memory.width, indexOf(memory, op.in[0])).bits;
  // A few words of zeros cost less than a subtraction before the address.
  Literals padded(memory.offset * memory.width);
  llvm::append_range(padded, contents.bits);
  return lowering_.words
      .pick(Word::ofBits(std::move(padded)), memory.width, lowering_.wordOf(op.in[0]))
      .bits;
}

void Memories::addWrite(const Memory& memory, const Memory::Write& write, Literals& next) {
  graph_.workFor(write.loc, memory.instance);
  const Word address = lowering_.wordOf(write.address);
  const Word data = lowering_.wordOf(resized(write.data, memory.width));
  const Word enables = lowering_.wordOf(resized(write.enables, memory.width));
  for (size_t word = 0; word < memory.size; ++word) {
    const int64_t number = memory.offset + static_cast<int64_t>(word);
    if (number >= 0 &&
        static_cast<size_t>(std::bit_width(static_cast<uint64_t>(number))) > address.width())
      break;
    // All words share the decoding of the address's low bits, and of the rest with the enable.
    constexpr size_t kLowBits = 3;
    std::array<LiteralList, 2> halves;
    for (size_t i = 0; i < address.width(); ++i)
      halves[i < kLowBits ? 0 : 1].push_back(address.bits[i] ^
                                             (((number >> std::min<size_t>(i, 63)) & 1) == 0));
    const Literal low = allOf(graph_.aig, halves[0]);
    const Literal high = allOf(graph_.aig, halves[1]);
    for (size_t bit = 0; bit < memory.width; ++bit) {
      Literal& stored = next[word * memory.width + bit];
      const Literal written = graph_.aig.makeAnd(low, graph_.aig.makeAnd(high, enables.bits[bit]));
      stored = graph_.mux(written, data.bits[bit], stored);
    }
  }
}

bool Memories::connectNext() {
  if (unconnected_.empty()) return false;
  const uint32_t number = unconnected_.front();
  unconnected_.pop_front();
  const Memory& memory = lowering_.design.body.memories[number];
  std::vector<Memory::Write> writes = memory.writes;
  llvm::stable_sort(writes, [](const auto& a, const auto& b) { return a.order < b.order; });
  const Literals& stored = contents_[number].bits;
  Literals next = stored;
  std::vector<std::optional<Literal>> clocks(stored.size());
  for (const Memory::Write& write : writes) {
    for (const Signal& input : {Signal{write.clock}, write.address, write.data, write.enables})
      lowering_.demand(input);
    const Literals before = next;
    addWrite(memory, write, next);
    const Literal clock = lowering_.literalOf(write.clock) ^ !write.rising;
    for (size_t i = 0; i < next.size(); ++i) {
      if (next[i] == before[i] || std::exchange(clocks[i], clock).value_or(clock) == clock)
        continue;
      Diagnostic(Code::UnsupportedCell, write.loc, "memory ", quote(memory.name),
                 " is written on two clocks or edges, which the fabric cannot hold")
          .note(writes[0].loc, "it is first written here")
          .raise();
    }
  }
  const Literal anyClock = lowering_.literalOf(writes[0].clock) ^ !writes[0].rising;
  for (size_t i = 0; i < next.size(); ++i) {
    FlipFlop& flipFlop = graph_.leaves[stored[i].node()].flipFlop;
    flipFlop.data = next[i];
    flipFlop.clock = clocks[i].value_or(anyClock);
  }
  return true;
}

}  // namespace fabc::rtl
