#include "compiler/analysis/cut_matcher.h"

namespace fabc {
namespace {

constexpr uint32_t kManyReaders = 16;
/// Bounds the work for one LUT. What it cuts off is left to SAT.
constexpr size_t kMostKnown = 4096;

}  // namespace

CutMatcher::CutMatcher(const Aig& aig) : aig_(aig), positions_(aig.size(), -1) {
  std::vector<uint32_t> readerCount(aig.size(), 0);
  for (uint32_t node = 0; node < aig.size(); ++node) {
    representatives_.emplace_back(node, false);
    nextEqual_.push_back(node);
    if (!aig.isAnd(node)) continue;
    ++readerCount[aig[node].left.node()];
    ++readerCount[aig[node].right.node()];
  }
  readers_ = IdLists<Id<Aig>, uint32_t>::gather(aig.size(), [&](auto emit) {
    for (uint32_t node = 0; node < aig.size(); ++node) {
      if (!aig.isAnd(node)) continue;
      uint32_t quiet = aig[node].left.node();
      uint32_t busy = aig[node].right.node();
      if (readerCount[busy] < readerCount[quiet]) std::swap(quiet, busy);
      emit(Id<Aig>(quiet), node);
      if (readerCount[busy] <= kManyReaders) emit(Id<Aig>(busy), node);
    }
  });
}

Literal CutMatcher::representative(Literal literal) const {
  if (literal.node() >= representatives_.size()) return literal;
  return representatives_[literal.node()] ^ literal.inverted();
}

void CutMatcher::unite(Literal a, Literal b) {
  a = representative(a);
  b = representative(b);
  if (a.node() == b.node()) return;
  if (b < a) std::swap(a, b);
  uint32_t member = b.node();
  do {
    representatives_[member] = a ^ (representatives_[member].inverted() != b.inverted());
    member = nextEqual_[member];
  } while (member != b.node());
  std::swap(nextEqual_[a.node()], nextEqual_[b.node()]);
}

/// Records the function of `literal`, and of the nodes proved equal to it.
void CutMatcher::learn(Literal literal, const TruthTable& function) {
  const bool inverted = representative(literal).inverted();
  uint32_t member = literal.node();
  do {
    if (positions_[member] < 0) {
      positions_[member] = static_cast<int>(known_.size());
      known_.push_back(member);
      functions_.push_back(representatives_[member].inverted() != inverted ? ~function : function);
    }
    member = nextEqual_[member];
  } while (member != literal.node() && known_.size() < kMostKnown);
}

void CutMatcher::learnGate(uint32_t gate) {
  const auto operand = [&](Literal literal) {
    const TruthTable& function = functions_[positions_[literal.node()]];
    return literal.inverted() ? ~function : function;
  };
  learn({gate, false}, operand(aig_[gate].left) & operand(aig_[gate].right));
}

void CutMatcher::extendFrom(uint32_t node) {
  for (const uint32_t gate : readers_[Id<Aig>(node)]) {
    const bool ready =
        positions_[aig_[gate].left.node()] >= 0 && positions_[aig_[gate].right.node()] >= 0;
    if (ready && positions_[gate] < 0) learnGate(gate);
  }
}

std::optional<Literal> CutMatcher::match(const TruthTable& function,
                                         std::span<const Literal> inputs) {
  for (int i = 0; i < function.inputs(); ++i) {
    if (inputs[i].node() < positions_.size())
      learn(inputs[i], TruthTable::variable(function.inputs(), i));
  }
  // A gate listed under one operand only is missed if the other comes later, hence the rounds.
  for (size_t before = 0; before < known_.size() && known_.size() < kMostKnown;) {
    before = known_.size();
    for (size_t i = 0; i < known_.size() && known_.size() < kMostKnown; ++i) extendFrom(known_[i]);
  }
  std::optional<Literal> found;
  const TruthTable complement = ~function;
  for (size_t i = 0; i < known_.size(); ++i) {
    positions_[known_[i]] = -1;
    if (!(functions_[i] == function) && !(functions_[i] == complement)) continue;
    const Literal literal(known_[i], functions_[i] == complement);
    if (found)
      unite(*found, literal);
    else
      found = literal;
  }
  known_.clear();
  functions_.clear();
  return found ? std::optional(representative(*found)) : std::nullopt;
}

}  // namespace fabc
