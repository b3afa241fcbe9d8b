// Resubstitution in windows (Mishchenko and Brayton, 2006).
#include "passes/optimize/resubstitute.h"

#include "passes/optimize/knob.h"

namespace fabc::optimize {
namespace {

const size_t kMostDivisors = knob("DIV", 40);
const int kReadersSeen = knob("SEEN", 8);
constexpr size_t kMostCovers = 12;

template <class Table>
bool isZero(const Table& table) {
  return (table[0] | table[1] | table[2] | table[3]) == 0;
}

/// A literal of a recipe.
constexpr Literal part(uint32_t node, bool inverted = false) { return {node, inverted}; }

}  // namespace

void Resubstituter::linkNewNodes() {
  for (auto node = static_cast<uint32_t>(links_.size()); node < graph_.size(); ++node) {
    links_.emplace_back();
    if (!round_.isGate(node)) continue;
    for (const uint32_t side : {0U, 1U}) {
      Links& operand = links_[(side == 0 ? graph_[node].left : graph_[node].right).node()];
      links_[node].nextReader[side] = std::exchange(operand.firstReader, 2 * node + side);
    }
  }
}

/// Afterwards a gate of the cone has lost all of its readers if only the top needs it.
int Resubstituter::countFreedGates() {
  const std::span<const uint32_t> gates = cone_.sortedGates();
  for (const uint32_t gate : gates) links_[gate].readersLost = 0;
  links_[gates.back()].readersLost = round_[gates.back()].readers;
  int freed = 0;
  for (const uint32_t gate : llvm::reverse(gates)) {
    if (links_[gate].readersLost < round_[gate].readers) continue;
    ++freed;
    ++links_[graph_[gate].left.node()].readersLost;
    ++links_[graph_[gate].right.node()].readersLost;
  }
  for (const uint32_t leaf : cone_.leaves()) links_[leaf].readersLost = 0;
  return freed;
}

void Resubstituter::addTable(uint32_t node, const Table& table) {
  links_[node].visit = visit_;
  links_[node].table = static_cast<uint32_t>(tables_.size());
  tables_.push_back({table, {node, false}});
}

void Resubstituter::addGate(uint32_t node) {
  const auto [left, right, level] = graph_[node];
  addTable(node, (tables_[links_[left.node()].table].table ^ maskOf(left)) &
                     (tables_[links_[right.node()].table].table ^ maskOf(right)));
}

void Resubstituter::collectDivisors() {
  ++visit_;
  tables_.clear();
  divisors_.clear();
  for (size_t i = 0; i < cone_.leaves().size(); ++i) {
    addTable(cone_.leaves()[i],
             Table{inputWord(i, 0), inputWord(i, 1), inputWord(i, 2), inputWord(i, 3)});
    divisors_.push_back(tables_.back());
  }
  for (const uint32_t gate : cone_.sortedGates()) {
    addGate(gate);
    if (links_[gate].readersLost < round_[gate].readers)
      divisors_.push_back(tables_.back());
    else
      links_[gate].visit = visit_ + 1;  // it can be simulated from, but no divisor may read it
  }
  static const int lev = knob("LEV", -1);
  const bool hasSlack = round_.currentPath() + 1 < round_.longestPath();
  const int highest = graph_[round_.current()].level + (hasSlack ? 1 : lev);
  for (size_t i = 0; i < divisors_.size() && divisors_.size() < kMostDivisors; ++i) {
    uint32_t link = links_[divisors_[i].literal.node()].firstReader;
    for (int seen = 0; link != 0 && seen < kReadersSeen; ++seen) {
      const uint32_t reader = link / 2;
      const Literal other = link % 2 == 0 ? graph_[reader].right : graph_[reader].left;
      link = links_[reader].nextReader[link % 2];
      if (links_[other.node()].visit != visit_ || links_[reader].visit >= visit_ ||
          round_[reader].readers == 0 || graph_[reader].level > highest)
        continue;
      addGate(reader);
      divisors_.push_back(tables_.back());
    }
  }
  ++visit_;
}

/// The recipe reads the operands in their phases.
bool Resubstituter::replace(std::initializer_list<Literal> operands, Recipe recipe) {
  NodeList nodes;
  for (const Literal operand : operands) nodes.push_back(operand.node());
  const auto fixPhase = [&](Literal& literal) {
    if (literal.node() >= 1 && literal.node() <= nodes.size())
      literal = literal ^ operands.begin()[literal.node() - 1].inverted();
  };
  for (auto& gate : recipe.gates) llvm::for_each(gate, fixPhase);
  fixPhase(recipe.result);
  return !round_.replace(cone_.leaves(), nodes, recipe).empty();
}

bool Resubstituter::tryDivisor(const Table& target) {
  if (isZero(target) || isZero(~target)) return replace({}, {.result = part(0, !isZero(target))});
  for (const Divisor& divisor : divisors_) {
    const bool inverted = ((divisor.table[0] ^ target[0]) & 1) != 0;
    if (isZero(divisor.table ^ target ^ maskOf(part(0, inverted))))
      return replace({divisor.literal}, {.result = part(1, inverted)});
  }
  return false;
}

/// Tries to write the target as an AND. The gate is the target, or its complement if `inverted`.
bool Resubstituter::tryProduct(const Table& target, bool inverted, int freed) {
  covers_.clear();
  for (const Divisor& divisor : divisors_) {
    if (isZero(target & ~divisor.table))
      covers_.push_back(divisor);
    else if (isZero(target & divisor.table))
      covers_.push_back({~divisor.table, !divisor.literal});
    if (covers_.size() == kMostCovers) break;
  }
  for (size_t i = 0; i < covers_.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (isZero(covers_[i].table & covers_[j].table & ~target) &&
          replace({covers_[i].literal, covers_[j].literal},
                  {{{part(1), part(2)}}, part(3, inverted)}))
        return true;
    }
  }
  if (freed < 3) return false;
  for (size_t i = 0; i < covers_.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      const Table excess = covers_[i].table & covers_[j].table & ~target;
      for (size_t k = 0; k < j; ++k) {
        if (isZero(excess & covers_[k].table) &&
            replace({covers_[k].literal, covers_[j].literal, covers_[i].literal},
                    {{{part(1), part(2)}, {part(4), part(3)}}, part(5, inverted)}))
          return true;
      }
    }
  }
  return tryPairInProduct(target, inverted);
}

/// Tries `a & !(b & c)`, where `b` and `c` must both be 1 wherever `a` exceeds the target.
bool Resubstituter::tryPairInProduct(const Table& target, bool inverted) {
  for (const Divisor& cover : covers_) {
    const Table excess = cover.table & ~target;
    others_.clear();
    for (const Divisor& divisor : divisors_) {
      if (isZero(excess & ~divisor.table))
        others_.push_back(divisor);
      else if (isZero(excess & divisor.table))
        others_.push_back({~divisor.table, !divisor.literal});
      if (others_.size() == kMostCovers) break;
    }
    for (size_t i = 0; i < others_.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        if (isZero(others_[i].table & others_[j].table & target) &&
            replace({cover.literal, others_[i].literal, others_[j].literal},
                    {{{part(2), part(3)}, {part(1), part(4, true)}}, part(5, inverted)}))
          return true;
      }
    }
  }
  return false;
}

bool Resubstituter::tryExclusiveOr(const Table& target) {
  for (size_t i = 0; i < divisors_.size(); ++i) {
    const Table rest = target ^ divisors_[i].table;
    for (size_t j = 0; j < i; ++j) {
      const bool inverted = ((rest[0] ^ divisors_[j].table[0]) & 1) != 0;
      if (isZero(rest ^ divisors_[j].table ^ maskOf(part(0, inverted))) &&
          replace(
              {divisors_[i].literal, divisors_[j].literal},
              {{{part(1, true), part(2)}, {part(1), part(2, true)}, {part(3, true), part(4, true)}},
               part(5, !inverted)}))
        return true;
    }
  }
  return false;
}

void Resubstituter::improve() {
  linkNewNodes();
  cone_.start();
  cone_.grow(kLeaves, [](uint32_t) { return true; });
  const int freed = countFreedGates();
  collectDivisors();
  const Table target = tables_[links_[round_.current()].table].table;
  static const int most = knob("RS", 9);
  if (tryDivisor(target) || freed < 2 || most == 0) return;
  if (tryProduct(target, false, std::min(freed, most + 1)) ||
      tryProduct(~target, true, std::min(freed, most + 1)))
    return;
  if (freed > 3 && most > 2) tryExclusiveOr(target);
}

}  // namespace fabc::optimize
