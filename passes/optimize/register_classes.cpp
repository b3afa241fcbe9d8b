#include "passes/optimize/register_classes.h"

#include <map>
#include <queue>

#include "compiler/proof/cut_prover.h"
#include "compiler/support/random.h"

namespace fabc::optimize {
namespace {

/// Runs from the initial state as if every clock ticked together, and gives a hash of each
/// register's values. It is 0 for one that never left 0.
std::vector<uint64_t> hashHistories(const Aig& aig, std::span<const Register> registers) {
  constexpr int kCycles = 96;
  Random random(1);
  std::vector<uint64_t> values(size_t{2} * aig.size(), 0);  // by literal
  const auto set = [&](Literal literal, uint64_t value) {
    values[literal.code()] = value;
    values[(!literal).code()] = ~value;
  };
  uint32_t firstGate = 1;
  while (firstGate < aig.size() && !aig.isAnd(firstGate)) ++firstGate;
  // Each input is steady in half of the runs, or a reset would never let the design start.
  std::vector<uint64_t> restless(firstGate);
  for (uint64_t& runs : restless) runs = random.next();
  set(Literal::constant(false), 0);
  for (uint32_t node = 1; node < firstGate; ++node) set({node, false}, random.next());
  std::vector<uint64_t> states(registers.size(), 0);
  std::vector<uint64_t> hashes(registers.size(), 0);
  for (int cycle = 0; cycle < kCycles; ++cycle) {
    for (uint32_t node = 1; node < firstGate; ++node)
      set({node, false}, values[size_t{2} * node] ^ (random.next() & restless[node]));
    for (size_t i = 0; i < registers.size(); ++i) set(registers[i].state, states[i]);
    for (uint32_t node = firstGate; node < aig.size(); ++node)
      set({node, false}, values[aig[node].left.code()] & values[aig[node].right.code()]);
    for (size_t i = 0; i < registers.size(); ++i) {
      const Register& r = registers[i];
      states[i] = (values[r.next.code()] | values[r.preset.code()]) & ~values[r.clear.code()];
      if (states[i] != 0 || hashes[i] != 0) hashes[i] = Random(hashes[i] ^ states[i]).next();
    }
  }
  return hashes;
}

/// Keeps a copy of the graph in which each class is one variable. A split copies again only what
/// it changes, so a long pipeline costs a stage a round.
class ClassRefiner {
 public:
  ClassRefiner(const Aig& aig, std::span<const Register> registers, bool mayProve)
      : aig_(aig),
        registers_(registers),
        mayProve_(mayProve),
        copies_(aig.size()),
        queued_(aig.size(), false),
        workLeft_(kWorkPerNode * aig.size() + kLeastWork),
        satCallsLeft_(aig.size() / kNodesPerSatCall + kLeastSatCalls) {}

  RegisterClasses run() {
    guessClasses();
    std::vector<uint32_t> touched;
    for (uint32_t i = 0; i < registers_.size(); ++i) {
      if (isCandidate(i)) touched.push_back(i);
    }
    copyCandidateLogic(touched);
    while (!touched.empty()) {
      if (workLeft_ < 0) return {};
      split(touched);
      touched = propagate();
    }
    return std::move(result_);
  }

 private:
  using NodeId = Id<Aig>;
  static constexpr int64_t kWorkPerNode = 24;
  static constexpr int64_t kLeastWork = 1'000'000;
  static constexpr int64_t kNodesPerSatCall = 2000;
  static constexpr int64_t kLeastSatCalls = 8;
  static constexpr int kConflicts = 50;

  struct Class {
    Literal state;
    /// The next state of every member equals this.
    std::optional<Literal> next;
    uint32_t size = 0;
  };

  bool isCandidate(uint32_t i) const {
    const uint32_t index = result_.classOf[i];
    return index == RegisterClasses::kConstant || classes_[index].size > 1;
  }
  Literal copyOf(Literal literal) const { return copies_[literal.node()] ^ literal.inverted(); }

  void guessClasses() {
    classes_.push_back({Literal::constant(false), Literal::constant(false)});
    const std::vector<uint64_t> hashes = hashHistories(aig_, registers_);
    llvm::DenseMap<std::pair<uint64_t, uint32_t>, uint32_t> known;
    for (size_t i = 0; i < registers_.size(); ++i) {
      uint32_t index = RegisterClasses::kConstant;
      if (hashes[i] != 0 || !registers_[i].mayBeConstant) {
        index = known.try_emplace({hashes[i], registers_[i].kind}, classes_.size()).first->second;
        if (index == classes_.size()) classes_.push_back({copy_.addInput()});
      }
      ++classes_[index].size;
      result_.classOf.push_back(index);
    }
  }

  void copyCandidateLogic(std::span<const uint32_t> candidates) {
    std::vector<bool> needed(aig_.size(), false);
    const auto isGate = [&](uint32_t node) { return aig_.isAnd(node) && !aig_.isBarrier(node); };
    for (const uint32_t i : candidates) needed[registers_[i].next.node()] = true;
    for (uint32_t node = aig_.size(); node-- > 0;) {
      if (needed[node] && isGate(node))
        needed[aig_[node].left.node()] = needed[aig_[node].right.node()] = true;
    }
    for (uint32_t node = 1; node < aig_.size(); ++node) {
      if (needed[node] && !isGate(node)) copies_[node] = copy_.addInput();
    }
    for (uint32_t i = 0; i < registers_.size(); ++i) tie(i);
    for (uint32_t node = 1; node < aig_.size(); ++node) {
      if (needed[node] && isGate(node)) copies_[node] = copyGate(node);
    }
    // The readers past the graph's nodes are registers.
    readers_ = IdLists<NodeId, uint32_t>::gather(aig_.size(), [&](auto emit) {
      for (const uint32_t i : candidates) emit(NodeId(registers_[i].next.node()), aig_.size() + i);
      for (uint32_t node = 1; node < aig_.size(); ++node) {
        if (!needed[node] || !isGate(node)) continue;
        emit(NodeId(aig_[node].left.node()), node);
        emit(NodeId(aig_[node].right.node()), node);
      }
    });
  }

  Literal copyGate(uint32_t node) {
    return copy_.makeAnd(copyOf(aig_[node].left), copyOf(aig_[node].right));
  }
  void tie(uint32_t i) {
    const Literal state = registers_[i].state;
    copies_[state.node()] = classes_[result_.classOf[i]].state ^ state.inverted();
  }

  uint64_t patternsOf(Literal literal) {
    for (auto node = static_cast<uint32_t>(patterns_.size()); node <= literal.node(); ++node) {
      patterns_.push_back(copy_.isAnd(node)
                              ? patternsOf(copy_[node].left) & patternsOf(copy_[node].right)
                              : random_.next());
    }
    return patterns_[literal.node()] ^ -static_cast<uint64_t>(literal.inverted());
  }

  bool equal(Literal a, Literal b) {
    constexpr size_t kNear = 24;
    constexpr size_t kNearLeaves = 8;
    constexpr size_t kFar = 200;
    if (a == b) return true;
    // Proofs may take only the first half of the work.
    if (!mayProve_ || workLeft_ < kWorkPerNode / 2 * aig_.size() || patternsOf(a) != patternsOf(b))
      return false;
    workLeft_ -= kNear;
    const bool proved =
        prover_.proves(copy_, cutBelow(copy_, a, b, kNear, kNearLeaves), a, b) ||
        (satCallsLeft_-- > 0 && prover_.proves(copy_, cutBelow(copy_, a, b, kFar, SIZE_MAX), a, b));
    result_.neededProof |= proved;
    return proved;
  }

  /// Moves the registers whose next state is no longer that of their class.
  void split(std::vector<uint32_t>& touched) {
    std::erase_if(touched, [&](uint32_t i) {
      const std::optional<Literal> shared = classes_[result_.classOf[i]].next;
      return !isCandidate(i) || (shared && equal(copyOf(registers_[i].next), *shared));
    });
    for (const uint32_t i : touched) --classes_[result_.classOf[i]].size;
    std::map<std::tuple<uint32_t, uint32_t, uint64_t>, uint32_t> byLiteral;
    std::map<std::tuple<uint32_t, uint32_t, uint64_t>, uint32_t> byPatterns;
    for (const uint32_t i : touched) {
      const Literal next = copyOf(registers_[i].next);
      const uint32_t from = result_.classOf[i];
      uint32_t& to = byLiteral[{from, registers_[i].kind, next.code()}];
      if (to == 0) {
        uint32_t& alike = byPatterns[{from, registers_[i].kind, patternsOf(next)}];
        if (alike == 0 || !equal(next, *classes_[alike].next)) alike = addClass(from, next);
        to = alike;
      }
      ++classes_[to].size;
      result_.classOf[i] = to;
      if (classes_[to].state == classes_[from].state) continue;
      tie(i);
      enqueueReaders(registers_[i].state.node());
    }
  }

  /// The first part of a class that everyone left takes over its variable, and so changes nothing.
  uint32_t addClass(uint32_t from, Literal next) {
    const bool inherits = from != RegisterClasses::kConstant && classes_[from].size == 0;
    if (inherits) classes_[from].size = 1;
    classes_.push_back({inherits ? classes_[from].state : copy_.addInput(), next});
    return static_cast<uint32_t>(classes_.size() - 1);
  }

  void enqueueReaders(uint32_t node) {
    for (const uint32_t reader : readers_[NodeId(node)]) {
      if (reader < aig_.size() && queued_[reader]) continue;
      if (reader < aig_.size()) queued_[reader] = true;
      pending_.push(reader);
    }
  }

  /// Returns the registers whose next state changed. Each reads one node, so none comes twice.
  std::vector<uint32_t> propagate() {
    std::vector<uint32_t> touched;
    for (; !pending_.empty(); --workLeft_) {
      const uint32_t node = pending_.top();
      pending_.pop();
      if (node >= aig_.size()) {
        touched.push_back(node - aig_.size());
        continue;
      }
      queued_[node] = false;
      const Literal copy = copyGate(node);
      if (std::exchange(copies_[node], copy) != copy) enqueueReaders(node);
    }
    return touched;
  }

  const Aig& aig_;
  std::span<const Register> registers_;
  bool mayProve_;
  RegisterClasses result_;
  std::vector<Class> classes_;
  Aig copy_;
  std::vector<Literal> copies_;
  std::vector<uint64_t> patterns_{0};  // by node of `copy_`
  IdLists<NodeId, uint32_t> readers_;
  std::priority_queue<uint32_t, std::vector<uint32_t>, std::greater<>> pending_;
  std::vector<bool> queued_;
  int64_t workLeft_;
  int64_t satCallsLeft_;
  Random random_{1};
  CutProver prover_{kConflicts};
};

}  // namespace

RegisterClasses classifyRegisters(const Aig& aig, std::span<const Register> registers,
                                  bool mayProve) {
  return ClassRefiner(aig, registers, mayProve).run();
}

}  // namespace fabc::optimize
