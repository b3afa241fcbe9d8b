#include "compiler/frontend/rtl/gates/tri_states.h"

#include <llvm/Support/Regex.h>

#include "compiler/frontend/inference/inference.h"

namespace fabc::rtl {

TriStates::TriStates(Lowering& lowering, Registers& registers)
    : lowering_(lowering),
      registers_(registers),
      design_(lowering.design),
      mayFloat_(design_.nets.size(), false) {
  mayFloat_[kZ] = true;
  if (!design_.hasTriStates) return;
  std::multimap<Bit, Bit> passesTo;
  for (const Op& op : design_.body.ops) {
    for (size_t i = 0; i < op.out.size(); ++i) {
      for (const Bit source : sourcesOf(op, i)) passesTo.emplace(source, op.out[i]);
    }
  }
  for (Signal pending{kZ}; !pending.empty();) {
    const auto [first, last] = passesTo.equal_range(pending.back());
    pending.pop_back();
    for (const auto& [source, bit] : llvm::make_range(first, last)) {
      if (!mayFloat_[bit]) pending.push_back(bit);
      mayFloat_[bit] = true;
    }
  }
}

Signal TriStates::sourcesOf(const Op& op, size_t position) const {
  if (op.kind == OpKind::Bus) return op.in[0];
  Signal sources;
  for (size_t i = 0; i < op.in.size(); ++i) {
    if (op.kind == OpKind::Select || (op.kind == OpKind::Register && i != 1) ||
        (i == 0 && (op.kind == OpKind::Latch || (op.kind == OpKind::Copy && !op.inverted))))
      sources.push_back(op.in[i][position]);
  }
  return sources;
}

Literal TriStates::drivenWhen(Bit bit, StoredZ stored, size_t depth) {
  constexpr size_t kDeepestDriver = 5000;
  const Op* op = design_.driverOf(bit);
  if (!mayFloat_[bit]) return Literal::constant(true);
  if (op == nullptr || depth > kDeepestDriver) return {};
  if (op->kind == OpKind::Register) {
    return stored == StoredZ::Flagged ? drivenByRegister(*op, bit, depth)
                                      : Literal::constant(stored == StoredZ::Zero);
  }
  if (const auto [known, isNew] = driven_.try_emplace({bit, stored}); !isNew) return known->second;
  Aig& aig = lowering_.graph.aig;
  LiteralList floating;
  for (const Bit source : sourcesOf(*op, design_.nets[bit].position)) {
    const bool isSilent = stored == StoredZ::Flagged && op->kind == OpKind::Bus && isOpen(source);
    const Literal drives = isSilent ? Literal() : drivenWhen(source, stored, depth + 1);
    floating.push_back(
        op->kind == OpKind::Select
            ? !aig.makeAnd(lowering_.conditionsOf(op->detail).taken[floating.size()], drives)
            : !drives);
  }
  return driven_[{bit, stored}] = !allOf(aig, floating);
}

Literal TriStates::drivenByRegister(const Op& op, Bit bit, size_t depth) {
  if (const auto known = driven_.find({bit, StoredZ::Flagged}); known != driven_.end())
    return known->second;
  lowering_.graph.workFor(op.loc, op.instance);
  const Literal flag = driven_[{bit, StoredZ::Flagged}] =
      lowering_.graph.addLeaf({.kind = GateGraph::Leaf::Kind::FlipFlop});
  registers_.connectDriveFlag(op, design_.nets[bit].position, flag, [&](Bit source) {
    return drivenWhen(source, StoredZ::Flagged, depth + 1);
  });
  return flag;
}

void TriStates::addPads() {
  GateGraph& graph = lowering_.graph;
  for (const Wire& port : design_.ports()) {
    for (const Bit bit : port.bits) {
      const bool isTwoWay = port.direction == Direction::Both;
      const Bit driver = isTwoWay ? design_.padDrivers.at(bit) : bit;
      if (isOpen(driver)) continue;
      graph.workFor(port.loc, {});
      const Literal enable = drivenWhen(driver, StoredZ::Flagged);
      if (!isTwoWay && lowering_.isAlways(enable)) continue;
      graph.pads[bit].enable = enable;
      graph.pads[bit].value = inference::assuming(graph.aig, lowering_.literalOf(driver), enable);
    }
  }
}

Literal TriStates::resolve(const Op& bus) {
  std::set<Literal> firm;
  LiteralList values;
  bool anyFloats = false;
  for (const Bit driver : bus.in[0]) {
    if (isOpen(driver) || driver == kZ) continue;
    values.push_back(lowering_.literalOf(driver));
    anyFloats = anyFloats || mayFloat_[driver];
    if (!mayFloat_[driver]) firm.insert(values.back());
  }
  if (firm.size() + (anyFloats ? 1 : 0) <= 1)
    return lowering_.graph.aig.makeOrOf(std::move(values));
  auto [name, loc] = design_.describe(bus.out[0], {});
  // The words of a memory that Yosys made registers of are one fault.
  if (name.ends_with("]`") && name.find('[') != std::string::npos)
    name = concat("memory ", name.substr(0, name.rfind('[')), '`');
  Diagnostic error(Code::TwoDrivers, loc, name,
                   " has two drivers, and they are not both tri-states");
  for (const Bit driver : bus.in[0]) {
    if (const Op* op = design_.driverOf(driver); op != nullptr && error.notes.size() < 2)
      error.note(op->loc, "it is driven here");
  }
  return lowering_.graph.addFault(std::move(error));
}

Literal TriStates::identical(const Op& comparison) {
  Aig& aig = lowering_.graph.aig;
  LiteralList same;
  for (size_t i = 0; i < comparison.in[0].size(); ++i) {
    const Bit a = comparison.in[0][i];
    const Bit b = comparison.in[1][i];
    // No net of the fabric is ever x.
    if ((a == kX) != (b == kX)) return Literal::constant(comparison.inverted);
    const Literal value = lowering_.literalOf(a);
    same.push_back(!aig.makeXor(value, lowering_.literalOf(b)));
    const Literal driven = drivenWhen(a, StoredZ::Zero);
    same.push_back(!aig.makeXor(driven, drivenWhen(b, StoredZ::Zero)));
  }
  return aig.makeAndOf(std::move(same)) ^ comparison.inverted;
}

/// Yosys gives a constant no place, so this looks for a z from the statement that holds one.
SourceLoc TriStates::placeOfZ(Bit bit, SourceLoc fallback) const {
  std::set<Bit> seen;
  for (const Op* op = design_.driverOf(bit); op != nullptr && seen.insert(bit).second;
       op = design_.driverOf(bit)) {
    if (op->loc.valid()) fallback = op->loc;
    const Signal sources = sourcesOf(*op, design_.nets[bit].position);
    bit = *llvm::find_if(sources, [&](Bit source) { return mayFloat_[source]; });
  }
  if (!fallback.valid()) return fallback;
  const SourceFile& file = lowering_.sources.file(fallback.file);
  const llvm::Regex floating("'[sS]?[bBoOhHdD]?[0-9a-fA-FxX_]*[zZ]|(buf|not)if[01]");
  llvm::StringRef rest = file.text;
  for (size_t line = 1; !rest.empty(); ++line, rest = rest.split('\n').second) {
    const llvm::StringRef code = rest.split('\n').first.split("//").first;
    if (llvm::SmallVector<llvm::StringRef> found;
        line >= fallback.line && floating.match(code, &found))
      return file.at(line, found[0].data() - code.data() + 1, found[0].size());
  }
  return fallback;
}

std::vector<Diagnostic> TriStates::floatingOutputs() {
  std::vector<Diagnostic> errors;
  for (const Wire& port : design_.ports()) {
    const auto floating = llvm::find_if(
        port.bits, [&](Bit bit) { return !lowering_.isAlways(drivenWhen(bit, StoredZ::Floats)); });
    if (floating == port.bits.end()) continue;
    errors.emplace_back(Code::UnsupportedCell, placeOfZ(*floating, port.loc), "output ",
                        quote(port.name),
                        " is a tri-state that can float, and a pad always drives; give it a value "
                        "on every path, or bring out its enable");
    errors.back().note({}, inference::kTwoWayAdvice);
  }
  return errors;
}

}  // namespace fabc::rtl
