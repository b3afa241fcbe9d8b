#include "compiler/frontend/inference/memories/address_registers.h"

namespace fabc::inference {
namespace {

/// The nodes under the signals, in order, unless there are too many to be worth copying.
std::optional<std::set<uint32_t>> smallConeOf(const Aig& aig, const Literals& signals) {
  constexpr size_t kMostNodesForBit = 24;
  std::set<uint32_t> cone;
  for (Literals pending = signals; !pending.empty();) {
    const uint32_t node = pending.back().node();
    pending.pop_back();
    if (node == 0 || !cone.insert(node).second) continue;
    if (cone.size() > kMostNodesForBit * signals.size()) return std::nullopt;
    if (aig.isAnd(node)) pending.insert(pending.end(), {aig[node].left, aig[node].right});
  }
  return cone;
}

/// What the signals would be if each flip-flop of their cone had another value.
Literals substitute(GateView& view, const Literals& signals, const std::set<uint32_t>& cone,
                    llvm::function_ref<Literal(const FlipFlop&)> valueOf) {
  llvm::DenseMap<uint32_t, Literal> copies;
  const auto copyOf = [&](Literal old) { return copies.lookup(old.node()) ^ old.inverted(); };
  for (const uint32_t node : cone) {
    const Aig::Node gate = view.aig[node];
    const Literal copy = view.aig.isAnd(node)
                             ? view.aig.makeAnd(copyOf(gate.left), copyOf(gate.right))
                             : valueOf(view.flipFlopOf(view.leafAt(node)));
    copies[node] = copy;
  }
  Literals result;
  for (const Literal signal : signals) result.push_back(copyOf(signal));
  return result;
}

}  // namespace

std::optional<AddressRegisters> AddressRegisters::find(GateView& view, const OpenMemory& memory,
                                                       const OpenRead& read) {
  const std::optional<std::set<uint32_t>> cone = smallConeOf(view.aig, read.address);
  if (!cone) return std::nullopt;
  std::set<std::pair<Literal, Literal>> controls;
  for (const uint32_t node : *cone) {
    if (view.aig.isAnd(node)) continue;
    if (!view.netlist.cells[view.leafAt(node)].isFlipFlop()) return std::nullopt;
    const FlipFlop pins = view.flipFlopOf(view.leafAt(node));
    if (pins.clear != kFalse && pins.preset != kFalse) return std::nullopt;
    controls.emplace(pins.clock, pins.clear != kFalse ? pins.clear : pins.preset);
  }
  if (controls.size() != 1) return std::nullopt;
  AddressRegisters found;
  std::tie(found.clock_, found.reset_) = *controls.begin();
  if (!memory.source.writes.empty() && memory.writeClock() != found.clock_) return std::nullopt;
  found.next_ = substitute(view, read.address, *cone, [](const FlipFlop& f) { return f.data; });
  found.initial_ = substitute(view, read.address, *cone,
                              [](const FlipFlop& f) { return Literal::constant(f.startsHigh); });
  found.afterReset_ = substitute(view, read.address, *cone, [](const FlipFlop& f) {
    return Literal::constant(f.preset != kFalse);
  });
  return found;
}

Literals AddressRegisters::wordFrom(GateView& view, const SourceMemory& memory,
                                    Literals output) const {
  const auto untilEdge = [&](std::string_view role, Literal preset, bool startsHigh) {
    const Literal flag = view.addFlipFlop(concat(memory.name, role));
    view.connect(flag, {kFalse, clock_, kFalse, preset, startsHigh});
    return flag;
  };
  const bool startsReset = reset_ != kFalse && initial_ == afterReset_;
  const Literals first = initialWord(memory, initial_);
  if (!startsReset && llvm::is_contained(first, kTrue)) {
    const Literal isFresh = untilEdge("$fresh", kFalse, true);
    for (size_t bit = 0; bit < output.size(); ++bit)
      output[bit] = view.aig.makeOr(output[bit], view.aig.makeAnd(isFresh, first[bit]));
  }
  if (reset_ == kFalse) return output;
  const Literal wasReset = untilEdge("$reset", reset_, startsReset);
  const Literals word = copyOfWord(view, memory, afterReset_);
  for (size_t bit = 0; bit < output.size(); ++bit)
    output[bit] = mux(view.aig, wasReset, word[bit], output[bit]);
  return output;
}

}  // namespace fabc::inference
