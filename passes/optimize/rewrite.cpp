// Rewriting that counts shared gates as free (Mishchenko, Chatterjee and Brayton, 2006).
#include "passes/optimize/rewrite.h"

#include <bit>

namespace fabc::optimize {
namespace {

constexpr size_t kConeLeaves = 8;
constexpr size_t kMostCuts = 16;
/// The levels of gates that a rewrite may add, off the longest paths.
constexpr int kSpareLevels = 2;

bool hasAtMost(uint64_t set, int count) {
  for (; count > 0; --count) set &= set - 1;
  return set == 0;
}

}  // namespace

void Rewriter::enumerateCuts() {
  size_ = 0;
  const auto add = [&](uint32_t node) -> Place& {
    Place& place = nodes_[size_];
    place.node = node;
    place.operands = {-1, -1};
    place.cuts.assign(1, NodeSet{1} << size_++);
    return place;
  };
  const auto placeOf = [&](Literal literal) {
    int index = size_ - 1;
    while (nodes_[index].node != literal.node()) --index;
    return index;
  };
  for (const uint32_t leaf : cone_.leaves()) add(leaf);
  for (const uint32_t gate : cone_.sortedGates()) {
    Place& place = add(gate);
    place.operands = {placeOf(graph_[gate].left), placeOf(graph_[gate].right)};
    for (const NodeSet left : nodes_[place.operands[0]].cuts) {
      for (const NodeSet right : nodes_[place.operands[1]].cuts) {
        const NodeSet cut = left | right;
        if (place.cuts.size() < kMostCuts && hasAtMost(cut, Structures::kInputs) &&
            llvm::none_of(place.cuts, [&](NodeSet kept) { return (kept & ~cut) == 0; }))
          place.cuts.push_back(cut);
      }
    }
  }
}

void Rewriter::consider(NodeSet cut) {
  std::array<int, 64> readersLost{};
  NodeSet inside = NodeSet{1} << (size_ - 1);
  NodeList freed;
  for (int i = size_ - 1; i >= 0; --i) {
    if (((inside & ~cut) >> i) % 2 == 0) continue;
    const bool isFreed = i == size_ - 1 || readersLost[i] >= round_[nodes_[i].node].readers;
    if (isFreed) freed.push_back(nodes_[i].node);
    for (const int operand : nodes_[i].operands) {
      inside |= NodeSet{1} << operand;
      readersLost[operand] += isFreed ? 1 : 0;
    }
  }
  if (std::ssize(freed) <= best_.gain.first || freed.size() < 2) return;
  std::array<uint64_t, 64> tables;
  NodeList leaves;
  for (; inside != 0; inside &= inside - 1) {
    const int i = std::countr_zero(inside);
    const auto& [node, operands, cuts] = nodes_[i];
    if ((cut >> i) % 2 != 0) {
      tables[i] = inputWord(leaves.size(), 0);
      leaves.push_back(node);
    } else {
      tables[i] = (tables[operands[0]] ^ maskOf(graph_[node].left)) &
                  (tables[operands[1]] ^ maskOf(graph_[node].right));
    }
  }
  for (const Recipe& recipe : structures_.of(tables[size_ - 1])) price(recipe, leaves, freed);
}

void Rewriter::price(const Recipe& recipe, const NodeList& leaves, const NodeList& freed) {
  struct Value {
    std::optional<Literal> literal;
    int level = 0;
  };
  llvm::SmallVector<Value, 24> values(1 + Structures::kInputs, {Literal()});
  for (size_t i = 0; i < leaves.size(); ++i)
    values[i + 1] = {Literal(leaves[i], false), graph_[leaves[i]].level};
  int gain = static_cast<int>(freed.size());
  for (const auto [left, right] : recipe.gates) {
    const Value a = values[left.node()];
    const Value b = values[right.node()];
    std::optional<Literal> found;
    if (a.literal && b.literal)
      found = round_.findAnd(*a.literal ^ left.inverted(), *b.literal ^ right.inverted());
    if (!found || round_[found->node()].readers == 0 || llvm::is_contained(freed, found->node()))
      --gain;
    if (gain < best_.gain.first || (found && found->node() == round_.current())) return;
    values.push_back({found, found ? graph_[found->node()].level : std::max(a.level, b.level) + 1});
  }
  const int level = values[recipe.result.node()].level;
  const std::pair total(gain, graph_[round_.current()].level - level);
  if (level <= highestLevel_ && total > best_.gain) best_ = {total, &recipe, leaves};
}

void Rewriter::improve() {
  const Aig::Node& gate = graph_[round_.current()];
  const auto isOwn = [&](Literal operand) {
    return round_.isGate(operand.node()) && round_[operand.node()].readers == 1;
  };
  if (!isOwn(gate.left) && !isOwn(gate.right)) return;
  cone_.start();
  cone_.grow(kConeLeaves, [](uint32_t) { return true; });
  enumerateCuts();
  highestLevel_ = gate.level + (round_.currentPath() + 1 < round_.longestPath() ? kSpareLevels : 0);
  best_ = {{0, INT32_MAX}};
  for (const NodeSet cut : llvm::drop_begin(nodes_[size_ - 1].cuts)) consider(cut);
  if (best_.recipe == nullptr) return;
  NodeList operands = best_.leaves;
  operands.resize(Structures::kInputs, 0);
  round_.replace(best_.leaves, operands, *best_.recipe);
}

}  // namespace fabc::optimize
