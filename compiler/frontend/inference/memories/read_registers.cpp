#include "compiler/frontend/inference/memories/read_registers.h"

namespace fabc::inference {

/// Takes a flip-flop's data apart at the choices whose conditions do not depend on the word.
class ReadRegisters::Splitter {
 public:
  Splitter(Aig& aig, const Fanouts::Reach& reach) : aig_(aig), reach_(reach) {}

  std::optional<Sources> split(Literal value) {
    constexpr int kMostChoices = 1000;
    if (!reach_.nodes.contains(value.node())) return Sources{{}, value};
    if (!aig_.isAnd(value.node())) return Sources{{{value, kTrue}}};
    for (const Choice& choice : choicesOf(aig_, value)) {
      if (reach_.nodes.contains(choice.condition.node()) || ++choices_ > kMostChoices) continue;
      const std::optional<Sources> yes = split(choice.yes);
      const std::optional<Sources> no = yes ? split(choice.no) : std::nullopt;
      if (no) return join(choice.condition, *yes, *no);
    }
    return std::nullopt;
  }

 private:
  Sources join(Literal condition, const Sources& yes, const Sources& no) {
    Sources both{{}, yes.other ? yes.other : no.other};
    if (yes.other && no.other) both.other = mux(aig_, condition, *yes.other, *no.other);
    for (const auto& [side, holds] : {std::pair{&yes, condition}, std::pair{&no, !condition}}) {
      for (const Take& take : side->takes) {
        auto* same = llvm::find_if(both.takes, [&](const Take& t) { return t.bit == take.bit; });
        if (same == both.takes.end()) same = &both.takes.emplace_back(Take{take.bit, kFalse});
        same->when = aig_.makeOr(same->when, aig_.makeAnd(holds, take.when));
      }
    }
    return both;
  }

  Aig& aig_;
  const Fanouts::Reach& reach_;
  int choices_ = 0;
};

/// Makes flip-flops that load when the register did. Equal ones are one, and constant ones none.
class ReadRegisters::Glue {
 public:
  Glue(GateView& view, Literal load) : view_(view), load_(load) {}

  Literal valueOf(const Register& stored) {
    const auto& [takes, other] = stored.sources;
    const FlipFlop& pins = stored.pins;
    const bool isReset = pins.clear != kFalse || pins.preset != kFalse;
    // The RAM's output starts as 0, which may be just what the register does.
    if (!other && takes.size() == 1 && !isReset && takes[0].bit.inverted() == pins.startsHigh)
      return takes[0].bit;
    const std::string name = view_.netlist.cells[stored.cell].name;
    FlipFlop rest = pins;
    rest.data = other.value_or(Literal::constant(pins.startsHigh));
    Literal value = flipFlop(rest, name + "$other");
    const Literal reset = view_.aig.makeOr(pins.clear, pins.preset);
    for (const Take& take : takes)
      value =
          mux(view_.aig, flipFlop({take.when, pins.clock, reset}, name + "$read"), take.bit, value);
    return value;
  }

 private:
  Literal flipFlop(FlipFlop pins, const std::string& name) {
    const Literal start = Literal::constant(pins.startsHigh);
    if (pins.data == start && (pins.startsHigh ? pins.clear : pins.preset) == kFalse) return start;
    const auto [entry, isNew] = made_.try_emplace({pins.data, pins.clear, pins.preset, start});
    if (!isNew) return entry->second;
    entry->second = view_.addFlipFlop(name);
    pins.data = mux(view_.aig, load_, pins.data, entry->second);
    view_.connect(entry->second, pins);
    return entry->second;
  }

  GateView& view_;
  Literal load_;
  std::map<std::array<Literal, 4>, Literal> made_;
};

/// The RAM can hold its output only for all bits at once. Any other hold is one more value to take.
void ReadRegisters::findLoad(GateView& view, Fanouts& fanouts, const OpenRead& read) {
  for (int depth = kDeepestHold; depth > 0; --depth) {
    std::vector<Loading> loadings;
    for (const Register& stored : registers_) {
      loadings.push_back(
          withoutHold(view.aig, stored.pins.data, view.literalOf(stored.cell), depth));
    }
    const Literal load = loadings[0].load;
    if (load == kTrue) return;
    if (llvm::any_of(loadings, [&](const Loading& other) { return other.load != load; })) continue;
    const std::optional<Fanouts::Reach> reach = fanouts.reachOf(read);
    if (!reach || reach->nodes.contains(load.node())) continue;
    load_ = load;
    for (size_t i = 0; i < loadings.size(); ++i) registers_[i].pins.data = loadings[i].data;
    return;
  }
}

std::optional<ReadRegisters> ReadRegisters::find(GateView& view, Fanouts& fanouts,
                                                 const OpenRead& read) {
  std::optional<Fanouts::Reach> reach = fanouts.reachOf(read);
  if (!reach) return std::nullopt;
  ReadRegisters found;
  for (const CellId cell : reach->flipFlops) {
    found.registers_.push_back({cell, view.flipFlopOf(cell)});
    if (found.registers_.back().pins.clock != found.clock()) return std::nullopt;
  }
  if (found.empty()) return found;
  found.findLoad(view, fanouts, read);
  reach = fanouts.reachOf(read);
  Literals taken;
  for (Register& stored : found.registers_) {
    const std::optional<Sources> sources =
        reach ? Splitter(view.aig, *reach).split(stored.pins.data) : std::nullopt;
    if (!sources) return std::nullopt;
    stored.sources = *sources;
    for (const Take& take : sources->takes) taken.push_back(take.when);
  }
  found.enable_ = view.aig.makeAnd(found.load_, anyOf(view.aig, taken));
  return found;
}

void ReadRegisters::absorb(GateView& view) const {
  Glue glue(view, load_);
  for (const Register& stored : registers_) {
    view.workFor(view.netlist.cells[stored.cell].loc, view.netlist.cells[stored.cell].instance);
    view.replace(stored.cell, glue.valueOf(stored));
  }
}

}  // namespace fabc::inference
