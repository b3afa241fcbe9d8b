// Proves by induction that RAMs and their glue are a memory. The invariant is that each RAM holds
// what the guide says, with 0 in words that the memory lacks, and that the glue shows the memory's
// outputs. A step is any set of clock edges at once.
#include <map>

#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/proof/sat_oracle.h"
#include "compiler/proof/tilings/claims.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

using Number = std::vector<Literal>;
constexpr int kWordNumberBits = 32;

/// A memory or a RAM, and the value on each of its inputs before the step.
struct WiredMemory {
  const Primitive* primitive = nullptr;
  std::vector<Literal> pins;

  const Memory& memory() const { return *primitive->as<Memory>(); }
  std::span<const Literal> on(size_t access, Memory::Part part) const {
    const HardPort& port = primitive->ports[Memory::port(access, part)];
    return std::span(pins).subspan(port.first, port.width);
  }
};

struct GuidedRam : WiredMemory {
  CellId cell;
  uint32_t firstWord = 0;
  std::span<const uint32_t> bits;

  /// The memory's address of one of its words.
  Number addressOf(std::span<const Literal> word) const {
    Number address(word.begin(), word.end());
    while (address.size() < kWordNumberBits)
      address.push_back(Literal::constant(((firstWord >> address.size()) & 1) != 0));
    return address;
  }
};

class MemoryCheck {
 public:
  explicit MemoryCheck(const TilingClaim& claim)
      : claim_(claim),
        by_(withoutLoadControls(claim.by)),
        outputs_(hardOutputsOf(by_)),
        source_{&claim.replaced, claim.pins},
        now_(by_.cells.size()) {
    // The pins name the graph's first inputs.
    for (const CellId id : by_.cells.ids()) {
      if (by_.cells[id].isBoundary()) now_[id] = aig_.addInput();
      if (by_.cells[id].isSource()) now_[id] = claim.pins[id.index()];
    }
    buildLuts(aig_, by_, now_);
  }

  std::string findFault() {
    if (!llvm::all_of(by_.cells, [&](const Cell& cell) { return isUnderstood(cell); }))
      return "they have a cell or a clock of the wrong kind";
    if (!readGuide()) return "the guide does not fit them";
    for (const GuidedRam& ram : rams_) {
      const std::string& name = by_.cells[ram.cell].name;
      if (!startsAlike(ram)) return concat(quote(name), " starts with other contents");
      if (!isWrittenAlike(ram)) return concat(quote(name), " is written differently");
    }
    if (!outputsStartAsZero()) return "an output does not start as 0";
    for (size_t access = 0; access < memory_.accesses.size(); ++access) {
      if (!readsAlike(access)) return concat("port ", access, " reads differently");
    }
    return {};
  }

  size_t satCalls() const { return oracle_.calls(); }

 private:
  /// Logic on a clock could make an edge of its own.
  bool isPlainClock(CellId net) const {
    return by_.cells[net].isSource() || (by_.cells[net].isLut() && by_.cells[net].inputs.empty());
  }

  bool isUnderstood(const Cell& cell) const {
    if (cell.isFlipFlop())
      return !cell.isAsynchronous() && cell.initial <= InitialValue::One &&
             isPlainClock(cell.clock());
    if (!cell.isHard()) return !cell.isClockGate();
    const auto* ram = cell.primitive->as<Memory>();
    if (ram == nullptr || ram->addressBits >= kWordNumberBits ||
        ram->words != 1U << ram->addressBits)
      return false;
    for (size_t i = 0; i < ram->accesses.size(); ++i) {
      if (ram->accesses[i].showsNew ||
          !isPlainClock(cell.netsOn(Memory::port(i, Memory::kClock))[0]))
        return false;
    }
    return true;
  }

  bool readGuide() {
    std::span<const uint32_t> guide = claim_.guide;
    for (const CellId id : by_.cells.ids()) {
      const Cell& cell = by_.cells[id];
      if (!cell.isHard()) continue;
      GuidedRam ram{{cell.primitive.get()}, id};
      const size_t width = ram.memory().width;
      if (guide.size() <= width || guide[0] % ram.memory().words != 0) return false;
      ram.firstWord = guide[0];
      ram.bits = guide.subspan(1, width);
      if (std::cmp_greater(std::ranges::max(ram.bits), memory_.width)) return false;
      guide = guide.subspan(1 + width);
      for (const CellId input : cell.inputs) ram.pins.push_back(now_[input]);
      rams_.push_back(std::move(ram));
    }
    return guide.empty();
  }

  Literal choose(Literal condition, Literal yes, Literal no) {
    const Literal otherwise = aig_.makeAnd(!condition, no);
    return aig_.makeOr(aig_.makeAnd(condition, yes), otherwise);
  }

  Literal equal(std::span<const Literal> a, std::span<const Literal> b) {
    Literal same = Literal::constant(true);
    for (size_t i = 0; i < std::max(a.size(), b.size()); ++i)
      same = aig_.makeAnd(
          same, !aig_.makeXor(i < a.size() ? a[i] : Literal(), i < b.size() ? b[i] : Literal()));
    return same;
  }

  /// Whether the memory has the word.
  Literal exists(std::span<const Literal> address) {
    Literal less;
    for (size_t i = 0; i < std::max<size_t>(address.size(), kWordNumberBits); ++i) {
      const bool limit = i < kWordNumberBits && ((memory_.words >> i) & 1) != 0;
      const Literal isZero = i < address.size() ? !address[i] : Literal::constant(true);
      less = limit ? aig_.makeOr(isZero, less) : aig_.makeAnd(isZero, less);
    }
    return less;
  }

  /// Whether the step has this edge.
  Literal ticks(Literal clock, Edge edge) {
    const auto [entry, isNew] = ticks_.try_emplace({clock, edge});
    if (isNew) entry->second = aig_.addInput();
    return entry->second;
  }
  Literal ticks(const WiredMemory& wired, size_t access) {
    return ticks(wired.on(access, Memory::kClock)[0], wired.memory().accesses[access].edge);
  }
  Literal loads(const WiredMemory& wired, size_t access) {
    return aig_.makeAnd(ticks(wired, access), wired.on(access, Memory::kReadEnable)[0]);
  }

  /// For each access, whether it has an edge while it names this word.
  Number hits(const WiredMemory& wired, std::span<const Literal> address, Literal condition) {
    Number hit;
    for (size_t i = 0; i < wired.memory().accesses.size(); ++i) {
      const Literal named = aig_.makeAnd(equal(wired.on(i, Memory::kAddress), address), condition);
      hit.push_back(aig_.makeAnd(named, ticks(wired, i)));
    }
    return hit;
  }

  Literal afterWrites(const WiredMemory& wired, const Number& hit, size_t bit, Literal value) {
    for (size_t i = 0; i < hit.size(); ++i) {
      if (!wired.memory().accesses[i].writes) continue;
      const Literal enable = wired.on(i, Memory::kWriteEnables)[bit / wired.memory().lane];
      value = choose(aig_.makeAnd(hit[i], enable), wired.on(i, Memory::kData)[bit], value);
    }
    return value;
  }

  bool agree(Literal a, Literal b) {
    return a == b || oracle_.compare(a, b, claim_.conflictLimit) == Verdict::Equivalent;
  }

  Number freeBits(size_t count) {
    Number bits(count);
    for (Literal& bit : bits) bit = aig_.addInput();
    return bits;
  }

  bool startsAlike(const GuidedRam& ram) const {
    for (size_t word = 0; word < ram.memory().words; ++word) {
      const size_t own = ram.firstWord + word;
      for (size_t i = 0; i < ram.bits.size(); ++i) {
        if (ram.bits[i] == 0) continue;
        const bool wanted =
            own < memory_.words && memory_.contents[own * memory_.width + ram.bits[i] - 1];
        if (ram.memory().contents[word * ram.bits.size() + i] != wanted) return false;
      }
    }
    return true;
  }

  bool isWrittenAlike(const GuidedRam& ram) {
    const Number word = freeBits(ram.memory().addressBits);
    const Number address = ram.addressOf(word);
    const Number ramHits = hits(ram, word, Literal::constant(true));
    const Number sourceHits = hits(source_, address, exists(address));
    const Literal before = aig_.addInput();
    for (size_t i = 0; i < ram.bits.size(); ++i) {
      if (ram.bits[i] == 0) continue;
      const Literal after = afterWrites(ram, ramHits, i, before);
      if (!agree(after, afterWrites(source_, sourceHits, ram.bits[i] - 1, before))) return false;
    }
    return true;
  }

  /// Any inputs, and the state at the start.
  IdVector<CellId, Literal> startingLeaves() {
    IdVector<CellId, Literal> leaves;
    for (const Cell& cell : by_.cells)
      leaves.add(cell.isSource()
                     ? aig_.addInput()
                     : Literal::constant(cell.isFlipFlop() && cell.initial == InitialValue::One));
    return leaves;
  }

  bool outputsStartAsZero() {
    IdVector<CellId, Literal> start = startingLeaves();
    buildLuts(aig_, by_, start);
    for (size_t i = 0; i < by_.outputs.size(); ++i) {
      if (claim_.isRead[i] && !agree(start[by_.outputs[i].driver], Literal())) return false;
    }
    return true;
  }

  /// All nets after the step, with any inputs. Of the contents, only `word` at `address` is known.
  IdVector<CellId, Literal> afterStep(std::span<const Literal> address, const Number& word) {
    IdVector<CellId, Literal> next = startingLeaves();
    for (const CellId id : by_.cells.ids()) {
      const Cell& cell = by_.cells[id];
      if (cell.isFlipFlop())
        next[id] = choose(ticks(now_[cell.clock()], cell.edge), now_[cell.data()], now_[id]);
    }
    for (const GuidedRam& ram : rams_) {
      Number isKnown;
      for (size_t i = 0; i < ram.memory().accesses.size(); ++i)
        isKnown.push_back(equal(ram.addressOf(ram.on(i, Memory::kAddress)), address));
      for (const CellId id : outputs_[ram.cell]) {
        const int port = ram.primitive->portOfOutput(by_.cells[id].bit);
        const size_t access = port / Memory::kParts;
        const uint32_t bit = ram.bits[by_.cells[id].bit - ram.primitive->ports[port].first];
        Literal value = aig_.addInput();
        if (bit != 0) value = choose(isKnown[access], word[bit - 1], value);
        next[id] = choose(loads(ram, access), value, now_[id]);
      }
    }
    buildLuts(aig_, by_, next);
    return next;
  }

  /// The output loads the word when the memory's does, and otherwise holds.
  bool readsAlike(size_t access) {
    if (!memory_.accesses[access].reads) return true;
    const std::span<const Literal> address = source_.on(access, Memory::kAddress);
    const Literal isThere = exists(address);
    Number word = freeBits(memory_.width);
    for (Literal& bit : word) bit = aig_.makeAnd(bit, isThere);
    const IdVector<CellId, Literal> next = afterStep(address, word);
    Number shown = hits(source_, address, isThere);
    for (size_t i = 0; i < shown.size(); ++i) {
      if (!memory_.accesses[access].showsNew || ticks(source_, i) != ticks(source_, access))
        shown[i] = Literal();
    }
    const size_t first = claim_.replaced.ports[Memory::port(access, Memory::kOut)].first;
    for (size_t bit = 0; bit < word.size(); ++bit) {
      if (!claim_.isRead[first + bit]) continue;
      const CellId output = by_.outputs[first + bit].driver;
      const Literal read = afterWrites(source_, shown, bit, word[bit]);
      if (!agree(next[output], choose(loads(source_, access), read, now_[output]))) return false;
    }
    return true;
  }

  const TilingClaim& claim_;
  const Netlist by_;
  const IdLists<CellId, CellId> outputs_;
  const WiredMemory source_;
  const Memory& memory_ = source_.memory();
  Aig aig_;
  SatOracle oracle_{aig_};
  IdVector<CellId, Literal> now_;
  std::vector<GuidedRam> rams_;
  std::map<std::pair<Literal, Edge>, Literal> ticks_;
};

}  // namespace

std::string findMemoryFault(const TilingClaim& claim, size_t& satCalls) {
  MemoryCheck check(claim);
  std::string fault = check.findFault();
  satCalls += check.satCalls();
  return fault;
}

}  // namespace fabc
