// Bin packing level by level, as in Chortle-d (Francis, Rose and Vranesic, 1991).
#include "passes/optimize/balance.h"

namespace fabc::optimize {
namespace {

constexpr size_t kMostAndOperands = 128;

}  // namespace

TreeBalancer::TreeBalancer(Round& round)
    : round_(round), graph_(round.graph()), isInner_(round.logic().aig.size(), false) {
  const Logic& logic = round.logic();
  const std::vector<int> fanouts = countFanouts(logic);
  // A tree that is too large to take at once is regrouped on the way up as well.
  std::vector<size_t> treeSizes(logic.aig.size(), 1);
  for (uint32_t node = 0; node < logic.aig.size(); ++node) {
    if (!logic.isGate(node) || fanouts[node] == 0) continue;
    for (const Literal operand : {logic.aig[node].left, logic.aig[node].right}) {
      const uint32_t below = operand.node();
      if (operand.inverted() || fanouts[below] > 1 || !logic.isGate(below) ||
          xorOperands(logic.aig, below) || treeSizes[below] >= kMostAndOperands / 2)
        continue;
      isInner_[below] = true;
      treeSizes[node] += treeSizes[below];
    }
  }
}

/// Opens the tree breadth first, and returns whether there is anything to regroup.
bool TreeBalancer::collectOperands(bool isXor) {
  // A wider exclusive or could be hard to prove.
  const size_t limit = isXor ? CutProver::kMostTableLeaves : kMostAndOperands;
  llvm::SmallVector<Literal, 32> pending{Literal(round_.current(), false)};
  NodeList opened;
  operands_.clear();
  inverted_ = false;
  for (size_t next = 0; next < pending.size(); ++next) {
    const Literal literal = pending[next];
    const uint32_t node = literal.node();
    const auto pair = round_.isGate(node) ? xorOperands(graph_, node) : std::nullopt;
    const bool isOwn = next == 0 || round_[node].readers <= (isXor ? 2 : 1);
    const bool mayOpen = round_.isGate(node) && isOwn && pending.size() + 3 <= 2 * limit;
    if (isXor) inverted_ ^= literal.inverted();
    // An adder's carry may read half of an exclusive or, which regrouping would then copy.
    const auto hasOneReader = [&](Literal half) { return round_[half.node()].readers == 1; };
    if (mayOpen && isXor && pair && hasOneReader(graph_[node].left) &&
        hasOneReader(graph_[node].right)) {
      pending.append(pair->begin(), pair->end());
      opened.append({node, graph_[node].left.node(), graph_[node].right.node()});
    } else if (mayOpen && !isXor && !pair && !literal.inverted()) {
      pending.append({graph_[node].left, graph_[node].right});
    } else {
      operands_.push_back(isXor ? Literal(node, false) : literal);
    }
  }
  llvm::sort(operands_);
  if (!isXor) operands_.erase(std::unique(operands_.begin(), operands_.end()), operands_.end());
  nodes_.clear();
  for (const Literal operand : operands_) nodes_.push_back(operand.node());
  // The operands are no cut if one of them is also inside the tree.
  return operands_.size() > 2 &&
         llvm::none_of(opened, [&](uint32_t node) { return llvm::is_contained(nodes_, node); });
}

Literal TreeBalancer::join(Literal a, Literal b, bool isXor) {
  const auto addGate = [&](Literal left, Literal right) {
    recipe_.gates.push_back({left, right});
    return Literal(static_cast<uint32_t>(nodes_.size() + recipe_.gates.size()), false);
  };
  if (!isXor) return addGate(a, b);
  const Literal onlyB = addGate(!a, b);
  const Literal onlyA = addGate(a, !b);
  return !addGate(!onlyA, !onlyB);
}

/// The earliest groups are packed into LUTs, each of which is one input at the next depth. So is
/// the whole tree, which is returned.
TreeBalancer::Group TreeBalancer::pack(std::vector<Group> groups, bool isXor) {
  uint32_t unusedNode = graph_.size();
  std::vector<Group> bins;
  while (groups.size() > 1) {
    std::stable_sort(groups.begin(), groups.end(), [](const Group& a, const Group& b) {
      return std::pair(a.label.depth, b.label.cut.size) <
             std::pair(b.label.depth, a.label.cut.size);
    });
    const int depth = groups[0].label.depth;
    const auto later = llvm::find_if(groups, [&](const Group& g) { return g.label.depth > depth; });
    bins.clear();
    for (const Group& group : std::span(groups.begin(), later)) {
      SmallCut united;
      const auto bin = llvm::find_if(bins, [&](const Group& b) {
        return united.unite(b.label.cut, group.label.cut, round_.lutSize());
      });
      if (bin == bins.end())
        bins.push_back(group);
      else
        *bin = {join(bin->literal, group.literal, isXor), {depth, united}};
    }
    groups.erase(groups.begin(), later);
    for (const Group& bin : bins)
      groups.push_back({bin.literal, {depth + 1, SmallCut::of(unusedNode++)}});
  }
  return groups[0];
}

void TreeBalancer::improve() {
  if (isInner_[round_.original()]) return;
  const bool isXor = xorOperands(graph_, round_.current()).has_value();
  if (!collectOperands(isXor)) return;
  const bool isCritical = round_.currentPath() + 1 >= round_.longestPath();
  std::vector<Group> groups;
  SmallCut all;
  bool fitsOneLut = true;
  for (const Literal operand : operands_) {
    const uint32_t node = operand.node();
    Label label = round_.label(node);
    // A shared operand will be a LUT of its own, which only a critical path is worth copying.
    if (!round_.isGate(node) || (round_[node].readers > (isXor ? 2 : 1) && !isCritical))
      label = {label.depth + 1, SmallCut::of(node)};
    fitsOneLut = fitsOneLut && all.unite(SmallCut(all), label.cut, round_.lutSize());
    groups.push_back(
        {Literal(static_cast<uint32_t>(groups.size() + 1), operand.inverted()), label});
  }
  if (fitsOneLut) return;
  recipe_.gates.clear();
  const Group tree = pack(std::move(groups), isXor);
  // The exclusive ors of a sum are grouped to share their inputs with its carries.
  if (isXor && tree.label.depth > round_.label(round_.current()).depth &&
      llvm::any_of(nodes_, [&](uint32_t node) { return round_[node].readers > 2; }))
    return;
  recipe_.result = tree.literal ^ inverted_;
  round_.replace(nodes_, nodes_, recipe_);
}

}  // namespace fabc::optimize
