#include "passes/optimize/round.h"

namespace fabc::optimize {
namespace {

std::vector<bool> feedsControls(const Logic& logic) {
  std::vector<bool> feeds(logic.aig.size(), false);
  for (const size_t control : logic.controls) feeds[logic.roots[control].node()] = true;
  for (uint32_t node = logic.aig.size(); node-- > 0;) {
    if (feeds[node] && logic.aig.isAnd(node))
      feeds[logic.aig[node].left.node()] = feeds[logic.aig[node].right.node()] = true;
  }
  return feeds;
}

uint64_t partnerBit(Literal own, Literal partner) {
  return uint64_t{1} << (2 * partner.code() + (own.inverted() ? 1 : 0)) % 61;
}

}  // namespace

Round::Round(const Logic& logic, int lutSize, GateLog& log)
    : logic_(logic),
      lutSize_(lutSize),
      log_(log),
      fanouts_(countFanouts(logic)),
      hardPaths_(logic.hardPathsInGraph()),
      paths_(measurePaths(logic.aig, fanouts_, hardPaths_, lutSize)) {
  copy_.reserve(logic.aig.size());
  nodes_.reserve(logic.aig.size());
  labels_.reserve(logic.aig.size());
}

void Round::run(std::initializer_list<llvm::function_ref<void()>> improvers) {
  const Aig& aig = logic_.aig;
  const std::vector<bool> frozen = feedsControls(logic_);
  uint32_t node = 0;
  for (; node < aig.size() && !aig.isAnd(node); ++node) copy(node, frozen[node]);
  HardPaths::Arrivals arrivals(hardPaths_, [&](uint32_t original) -> int& {
    return labels_[copies_[original].node()].depth;
  });
  for (; node < aig.size(); ++node) {
    arrivals.reach(node);
    copy(node, frozen[node]);
    if (fanouts_[node] == 0) continue;
    const uint32_t left = copyOf(aig[node].left).node();
    const uint32_t right = copyOf(aig[node].right).node();
    addReaders(left, -1);
    addReaders(right, -1);
    // A frozen gate that comes later could be hashed to any gate of frozen operands.
    if (aig.isBarrier(node) || (nodes_[left].isFrozen && nodes_[right].isFrozen)) continue;
    for (const llvm::function_ref<void()> improve : improvers) {
      if (current() >= firstNew_) improve();
    }
  }
}

void Round::copy(uint32_t node, bool isFrozen) {
  const Aig& aig = logic_.aig;
  firstNew_ = copy_.size();
  if (!aig.isAnd(node))
    copies_.push_back(node == 0 ? Literal() : copy_.addInput());
  else if (aig.isBarrier(node))
    copies_.push_back(copy_.addBarrier(copyOf(aig[node].left)));
  else
    copies_.push_back(resolved(copy_.makeAnd(copyOf(aig[node].left), copyOf(aig[node].right))));
  adoptNewNodes();
  if (fanouts_[node] == 0) return;
  addReaders(current(), fanouts_[node]);
  expectFanout(current(), fanouts_[node]);
  if (isFrozen) {
    nodes_[current()].isFrozen = true;
    nodes_[current()].choice = {};
  }
}

Literal Round::resolved(Literal literal) const {
  while (literal.node() < nodes_.size() && nodes_[literal.node()].standIn)
    literal = *nodes_[literal.node()].standIn ^ literal.inverted();
  return literal;
}

std::optional<Literal> Round::findAnd(Literal a, Literal b) const {
  const bool isTrivial = a.node() == 0 || b.node() == 0 || a.node() == b.node();
  if (!isTrivial && ((nodes_[a.node()].partners & partnerBit(a, b)) == 0 ||
                     (nodes_[b.node()].partners & partnerBit(b, a)) == 0))
    return std::nullopt;
  const std::optional<Literal> found = copy_.findAnd(a, b);
  return found ? resolved(*found) : found;
}

void Round::adoptNewNodes() {
  for (auto node = static_cast<uint32_t>(nodes_.size()); node < copy_.size(); ++node) {
    nodes_.push_back({.maker = logic_.makers[original()]});
    const auto [left, right, level] = copy_[node];
    nodes_[left.node()].partners |= partnerBit(left, right);
    nodes_[right.node()].partners |= partnerBit(right, left);
    labels_.push_back(labelOf(copy_, node, labels_, lutSize_));
  }
}

void Round::addReaders(uint32_t node, int count) {
  const auto add = [&](uint32_t read, int step) {
    const bool wasLive = nodes_[read].readers > 0;
    nodes_[read].readers += step;
    if (wasLive != (nodes_[read].readers > 0) && copy_.isAnd(read)) pending_.push_back(read);
  };
  add(node, count);
  while (!pending_.empty()) {
    const Aig::Node gate = copy_[pending_.back()];
    pending_.pop_back();
    add(gate.left.node(), count > 0 ? 1 : -1);
    add(gate.right.node(), count > 0 ? 1 : -1);
  }
}

void Round::expectFanout(uint32_t node, int fanout) {
  nodes_[node].fanout = std::max(nodes_[node].fanout, fanout);
}

void Round::replace(std::span<const uint32_t> leaves, std::span<const uint32_t> operands,
                    const Recipe& recipe) {
  const Literal replaced = copies_.back();
  const uint32_t sizeBefore = copy_.size();
  made_.assign(1, Literal::constant(false));
  for (const uint32_t operand : operands) made_.push_back(resolved({operand, false}));
  const auto made = [&](Literal literal) { return made_[literal.node()] ^ literal.inverted(); };
  for (const auto [left, right] : recipe.gates)
    made_.push_back(resolved(copy_.makeAnd(made(left), made(right))));
  if (llvm::any_of(made_, [&](Literal literal) { return literal.node() == replaced.node(); })) {
    copy_.truncate(sizeBefore);
    return;
  }
  const Literal result = made(recipe.result);
  log_.replace(original(), leaves, operands, recipe);
  adoptNewNodes();
  copies_.back() = result ^ replaced.inverted();
  nodes_[replaced.node()].standIn = result;
  if (result.node() >= sizeBefore)
    nodes_[result.node()].choice = Literal(replaced.node(), result.inverted());
  // Only a node that nothing reads yet may be replaced in its turn.
  if (result.node() + 1 != copy_.size() || result.node() < sizeBefore) firstNew_ = copy_.size();
  const int fanout = fanouts_[original()];
  addReaders(result.node(), fanout);
  addReaders(replaced.node(), -fanout);
  expectFanout(result.node(), fanout);
}

Recipe recipeOf(const Aig& scratch, Literal result) {
  std::vector<bool> needed(scratch.size(), false);
  needed[result.node()] = true;
  for (uint32_t node = scratch.size(); node-- > 0;) {
    if (needed[node]) needed[scratch[node].left.node()] = needed[scratch[node].right.node()] = true;
  }
  Recipe recipe;
  std::vector<uint32_t> numbers(scratch.size());
  const auto renumbered = [&](Literal old) { return Literal(numbers[old.node()], old.inverted()); };
  for (uint32_t node = 0, next = 0; node < scratch.size(); ++node) {
    if (scratch.isAnd(node) && !needed[node]) continue;
    numbers[node] = next++;
    if (scratch.isAnd(node))
      recipe.gates.push_back({renumbered(scratch[node].left), renumbered(scratch[node].right)});
  }
  recipe.result = renumbered(result);
  return recipe;
}

}  // namespace fabc::optimize
