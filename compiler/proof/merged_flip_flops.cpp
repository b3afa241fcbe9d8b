#include "compiler/proof/merged_flip_flops.h"

#include <llvm/ADT/StringMap.h>

#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/logic/factor.h"
#include "compiler/logic/lut_network.h"
#include "compiler/logic/simulation.h"
#include "compiler/proof/cut_prover.h"
#include "compiler/support/random.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

/// A net or its complement. An invalid cell is the constant 0.
struct PhasedNet {
  CellId cell;
  bool inverted = false;
};

/// What is 1 while the flip-flop is asynchronously set to `value`, leaving aside which reset wins.
PhasedNet forcing(const Cell& flipFlop, bool value) {
  return {flipFlop.control(value ? kPreset : kClear),
          (value ? flipFlop.preset : flipFlop.clear) == Trigger::Low};
}

class MergeChecker {
 public:
  /// The claims are about `plain`, which is `original` with LUTs for its adders and load controls.
  MergeChecker(const Netlist& original, const Netlist& plain)
      : original_(original), golden_(plain) {}

  CheckedHint run(const MergedFlipFlops& merged) {
    if (!findPairs(merged)) return {"the merged flip-flops are not those of the source"};
    for (const Pair& pair : pairs_) {
      if (!addClaims(pair)) return refusal(pair.removed);
    }
    if (const Claim* claim = refutedBySimulation()) return refusal(claim->removed);
    assumeMerges();
    for (const Claim& claim : claims_) {
      if (!holds(claim)) return refusal(claim.removed);
    }
    return {.netlist = mergedNetlist(), .satCalls = prover_.satCalls()};
  }

 private:
  struct Pair {
    CellId removed;
    PhasedNet kept;
  };
  /// Two nets that must be equal for a flip-flop to go.
  struct Claim {
    CellId removed;
    PhasedNet first;
    PhasedNet second;
  };

  CheckedHint refusal(CellId removed) const {
    return {concat("flip-flop ", quote(golden_.cells[removed].name),
                   " does not follow what it was merged with")};
  }

  bool findPairs(const MergedFlipFlops& merged) {
    llvm::StringMap<CellId> staying;
    for (const CellId id : golden_.cells.ids()) {
      if (golden_.cells[id].isFlipFlop()) staying[golden_.cells[id].name] = id;
    }
    for (const MergedFlipFlops::Merge& merge : merged.merges) {
      pairs_.push_back({std::exchange(staying[merge.removed], CellId())});
      if (!pairs_.back().removed.valid()) return false;
    }
    for (size_t i = 0; i < pairs_.size(); ++i) {
      const MergedFlipFlops::Merge& merge = merged.merges[i];
      pairs_[i].kept = {merge.kept.empty() ? CellId() : staying.lookup(merge.kept), merge.inverted};
      if (!merge.kept.empty() && !pairs_[i].kept.cell.valid()) return false;
    }
    return true;
  }

  /// Returns false if the two differ in what needs no logic to see.
  bool addClaims(const Pair& pair) {
    const Cell& removed = golden_.cells[pair.removed];
    const bool inverted = pair.kept.inverted;
    const auto claim = [&](PhasedNet first, PhasedNet second) {
      claims_.push_back({pair.removed, first, second});
    };
    const bool keptStartsHigh = (removed.initial == InitialValue::One) != inverted;
    if (!pair.kept.cell.valid()) {
      claim({removed.data()}, pair.kept);
      claim(forcing(removed, !inverted), {});
      return !keptStartsHigh;
    }
    const Cell& kept = golden_.cells[pair.kept.cell];
    claim({removed.data()}, {kept.data(), inverted});
    claim({removed.clock()}, {kept.clock()});
    for (const bool value : {false, true})
      claim(forcing(removed, value), forcing(kept, value != inverted));
    // A clear wins in both, which would part a flip-flop from its complement.
    const bool resetsMayClash = removed.clear != Trigger::None && removed.preset != Trigger::None;
    return removed.edge == kept.edge && keptStartsHigh == (kept.initial == InitialValue::One) &&
           !(inverted && resetsMayClash);
  }

  /// This reads only the netlist, so it also guards against a fault in building graphs.
  const Claim* refutedBySimulation() const {
    Random random(1);
    IdVector<CellId, uint64_t> values(golden_.cells.size());
    for (uint64_t& patterns : values) patterns = random.next();
    const auto valueOf = [&](PhasedNet net) {
      return (net.cell.valid() ? values[net.cell] : 0) ^ -static_cast<uint64_t>(net.inverted);
    };
    for (const Pair& pair : pairs_) values[pair.removed] = valueOf(pair.kept);
    simulate(golden_, values);
    for (const Claim& claim : claims_) {
      if (valueOf(claim.first) != valueOf(claim.second)) return &claim;
    }
    return nullptr;
  }

  Literal assumed(Literal plain) const { return copies_[plain.node()] ^ plain.inverted(); }
  Literal assumed(PhasedNet net) const {
    return (net.cell.valid() ? assumed(literals_[net.cell]) : Literal()) ^ net.inverted;
  }

  /// Copies the graph with each removed flip-flop tied to what it equals.
  void assumeMerges() {
    Aig plain;
    literals_ = buildNetlist(plain, golden_);
    copies_.resize(plain.size());
    for (uint32_t node = 1; node < plain.size() && !plain.isAnd(node); ++node)
      copies_[node] = graph_.addInput();
    for (const Pair& pair : pairs_) copies_[literals_[pair.removed].node()] = assumed(pair.kept);
    for (uint32_t node = 1; node < plain.size(); ++node) {
      if (plain.isAnd(node))
        copies_[node] = graph_.makeAnd(assumed(plain[node].left), assumed(plain[node].right));
    }
  }

  bool holds(const Claim& claim) {
    constexpr size_t kNear = 64;
    constexpr size_t kFar = 1000;
    const Literal a = assumed(claim.first);
    const Literal b = assumed(claim.second);
    return a == b ||
           prover_.proves(graph_, cutBelow(graph_, a, b, kNear, CutProver::kMostTableLeaves), a,
                          b) ||
           prover_.proves(graph_, cutBelow(graph_, a, b, kFar, SIZE_MAX), a, b);
  }

  Netlist mergedNetlist() const {
    Netlist netlist{.cells = original_.cells, .outputs = original_.outputs};
    for (const auto [removed, kept] : pairs_) {
      Cell& wire = netlist.cells[removed] = {};
      if (kept.cell.valid()) {
        wire.inputs = {kept.cell};
        wire.function = TruthTable::variable(1, 0);
        // The induction started from 0, so the value is no longer free.
        InitialValue& initial = netlist.cells[kept.cell].initial;
        if (initial != InitialValue::One) initial = InitialValue::Zero;
      }
      if (kept.inverted) wire.function = ~wire.function;
    }
    return withoutDeadLuts(std::move(netlist));
  }

  const Netlist& original_;
  const Netlist& golden_;
  std::vector<Pair> pairs_;
  std::vector<Claim> claims_;
  IdVector<CellId, Literal> literals_;  // in the graph without the merges
  std::vector<Literal> copies_;         // of that graph's nodes in `graph_`
  Aig graph_;
  CutProver prover_{kConflictsPerClaim};
};

}  // namespace

CheckedHint checkMerges(const Netlist& golden, const MergedFlipFlops& merged) {
  if (!golden.usesHardware()) return MergeChecker(golden, golden).run(merged);
  return MergeChecker(golden, withoutAdders(withoutLoadControls(golden))).run(merged);
}

}  // namespace fabc
