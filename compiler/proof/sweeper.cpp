#include "compiler/proof/sweeper.h"

#include "compiler/logic/factor.h"
#include "compiler/support/random.h"

namespace fabc {
namespace {

constexpr int kSweepConflicts = 2000;
constexpr int kCandidatesTried = 8;

}  // namespace

Sweeper::Sweeper(Aig& aig, int conflictLimit)
    : aig_(aig),
      sweepConflicts_(std::min(conflictLimit, kSweepConflicts)),
      originals_(aig.size()),
      oracle_(aig) {}

void Sweeper::simulateNewNodes() {
  for (auto node = static_cast<uint32_t>(signatures_.size()); node < aig_.size(); ++node) {
    Signature& signature = signatures_.emplace_back();
    Random random(node * uint64_t{0x2545f4914f6cdd1d});
    for (size_t i = 0; node > 0 && i < signature.size(); ++i) {
      signature[i] =
          aig_.isAnd(node) ? word(aig_[node].left, i) & word(aig_[node].right, i) : random.next();
    }
    if (node < originals_) classes_[classOf(node)].push_back(node);
  }
}

uint64_t Sweeper::classOf(uint32_t node) const {
  uint64_t hash = 0;
  for (size_t i = 0; i < kRandomWords; ++i) hash = Random(hash ^ word(normalised(node), i)).next();
  return hash >> 1;  // the map keeps the two highest keys for itself
}

bool Sweeper::looksEqual(Literal a, Literal b) const {
  for (size_t i = 0; i < Signature().size(); ++i) {
    if (word(a, i) != word(b, i)) return false;
  }
  return true;
}

void Sweeper::recordCounterexample() {
  const size_t index = kRandomWords + counterexamples_ / 64 % (Signature().size() - kRandomWords);
  const uint64_t bit = uint64_t{1} << (counterexamples_++ % 64);
  for (uint32_t node = 1; node < aig_.size(); ++node) {
    uint64_t& patterns = signatures_[node][index];
    if (aig_.isAnd(node)) {
      patterns = word(aig_[node].left, index) & word(aig_[node].right, index);
    } else if (const std::optional<bool> value = oracle_.witness(node)) {
      patterns = *value ? patterns | bit : patterns & ~bit;
    }
  }
}

Literal Sweeper::sweep(Literal literal) {
  simulateNewNodes();
  const auto found = classes_.find(classOf(literal.node()));
  if (found == classes_.end()) return literal;
  const bool inverted = normalised(literal.node()) != literal;
  int tried = 0;
  for (const uint32_t node : found->second) {
    const Literal candidate = normalised(node) ^ inverted;
    if (!looksEqual(literal, candidate)) continue;
    const Verdict verdict = oracle_.compare(literal, candidate, sweepConflicts_);
    if (verdict == Verdict::Equivalent) return candidate;
    if (verdict == Verdict::Undecided || ++tried == kCandidatesTried) break;
    recordCounterexample();
  }
  return literal;
}

Literal Sweeper::add(const TruthTable& function, std::span<const Literal> inputs) {
  const Literal built = buildFunction(aig_, function, inputs);
  return built.node() < originals_ ? built : sweep(built);
}

Verdict Sweeper::compare(Literal a, Literal b, int conflictLimit) {
  if (a == b) return Verdict::Equivalent;
  simulateNewNodes();
  return looksEqual(a, b) ? oracle_.compare(a, b, conflictLimit) : Verdict::Different;
}

}  // namespace fabc
