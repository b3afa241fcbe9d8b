#include "passes/optimize/sweep.h"

#include <bit>

#include "passes/optimize/cone.h"

namespace fabc::optimize {
namespace {

constexpr int kSweepConflicts = 40;
/// Each gate earns a credit, and a call of the solver spends many. One that succeeds costs less.
constexpr int64_t kFirstCredit = 4000;
constexpr int64_t kCostOfFailure = 400;
constexpr int64_t kCostOfSuccess = 50;

}  // namespace

GateSweeper::GateSweeper(Round& round, const Netlist& netlist)
    : round_(round),
      graph_(round.graph()),
      signatures_(1),
      satCredit_(kFirstCredit),
      prover_(kSweepConflicts) {
  signatures_.reserve(round.logic().aig.size());
  classes_.reserve(round.logic().aig.size());
  const IdVector<CellId, ConeSources> sources = coneSourcesOf(netlist);
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].isBoundary()) continue;
    Signature& signature = signatures_.emplace_back();
    for (uint64_t& word : signature.words) word = random_.next();
    signature.sources = sources[id];
  }
}

void GateSweeper::simulateNewNodes() {
  for (auto node = static_cast<uint32_t>(signatures_.size()); node < graph_.size(); ++node) {
    const auto [left, right, level] = graph_[node];
    const Signature& a = signatures_[left.node()];
    const Signature& b = signatures_[right.node()];
    Signature signature{.sources = a.sources};
    signature.sources.include(b.sources);
    for (size_t i = 0; i < kWords; ++i) {
      signature.words[i] = graph_.isBarrier(node)
                               ? random_.next()
                               : (a.words[i] ^ maskOf(left)) & (b.words[i] ^ maskOf(right));
    }
    signatures_.push_back(signature);
  }
}

/// It must not lengthen the longest path, nor bring a source that the gate did not read.
bool GateSweeper::mayStandIn(uint32_t other) const {
  const int delay = round_.label(other).depth - round_.label(round_.current()).depth;
  return signatures_[round_.current()].sources.covers(signatures_[other].sources) &&
         (delay <= 0 || round_.currentPath() + delay < round_.longestPath());
}

bool GateSweeper::merge(Literal other, bool maySolve) {
  constexpr size_t kNear = 32;
  constexpr size_t kNearLeaves = 10;
  constexpr size_t kFar = 200;
  if (!mayStandIn(other.node())) return false;
  const Literal gate(round_.current(), false);
  NodeList leaves = cutBelow(graph_, gate, other, kNear, kNearLeaves);
  if (!prover_.proves(graph_, leaves, gate, other)) {
    if (!maySolve || satCredit_ < 0) return false;
    leaves = cutBelow(graph_, gate, other, kFar, SIZE_MAX);
    const bool proved = prover_.proves(graph_, leaves, gate, other);
    satCredit_ -= proved ? kCostOfSuccess : kCostOfFailure;
    if (!proved) return false;
  }
  round_.replace(leaves, std::array{other.node()}, {.result = Literal(1, other.inverted())});
  return true;
}

void GateSweeper::improve() {
  constexpr int kFewestOnes = 3;
  ++satCredit_;
  simulateNewNodes();
  const uint32_t node = round_.current();
  auto& words = signatures_[node].words;
  const Literal normal(node, (words[0] & 1) != 0);
  uint64_t hash = 0;
  int ones = 0;
  for (const uint64_t word : words) {
    hash = Random(hash ^ word ^ maskOf(normal)).next();
    ones += std::popcount(word);
  }
  if (ones == 0 && merge(Literal::constant(false), false)) return;
  if (ones > 0) {
    // The map keeps the two highest keys for itself.
    const auto [entry, isNew] = classes_.try_emplace(hash >> 1, normal);
    if (!isNew && merge(entry->second ^ normal.inverted(), ones >= kFewestOnes)) return;
    entry->second = normal;
  }
  // What a gate that is seldom 1 selects would look like what it does not, so it counts as an
  // input.
  if (ones < kFewestOnes) {
    for (uint64_t& word : words) word = random_.next();
  }
}

}  // namespace fabc::optimize
