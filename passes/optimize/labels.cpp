#include "passes/optimize/labels.h"

namespace fabc::optimize {

Label labelOf(const Aig& aig, uint32_t node, std::span<const Label> labels, int lutSize) {
  if (!aig.isAnd(node)) return {0, SmallCut::of(node)};
  uint32_t late = aig[node].left.node();
  uint32_t early = aig[node].right.node();
  if (aig.isBarrier(node)) return {std::max(labels[late].depth, 1), SmallCut::of(node)};
  if (labels[late].depth < labels[early].depth) std::swap(late, early);
  Label label{labels[late].depth};
  const auto isGate = [&](uint32_t operand) {
    return aig.isAnd(operand) && !aig.isBarrier(operand);
  };
  if (isGate(late) && (isGate(early) || labels[early].depth < label.depth)) {
    const bool opened = label.cut.unite(labels[late].cut, labels[early].cut, lutSize);
    SmallCut closed;
    if (labels[early].depth < label.depth &&
        closed.unite(labels[late].cut, SmallCut::of(early), lutSize) &&
        (!opened || closed.size < label.cut.size))
      return {label.depth, closed};
    if (opened) return label;
  }
  ++label.depth;
  label.cut.unite(SmallCut::of(late), SmallCut::of(early), 2);
  return label;
}

PathLengths measurePaths(const Aig& aig, std::span<const int> fanouts, const HardPaths& hardPaths,
                         int lutSize) {
  std::vector<Label> labels(aig.size());
  uint32_t firstGate = 0;
  for (; firstGate < aig.size() && !aig.isAnd(firstGate); ++firstGate)
    labels[firstGate] = labelOf(aig, firstGate, labels, lutSize);
  HardPaths::Arrivals arrivals(hardPaths,
                               [&](uint32_t node) -> int& { return labels[node].depth; });
  for (uint32_t node = firstGate; node < aig.size(); ++node) {
    arrivals.reach(node);
    labels[node] = labelOf(aig, node, labels, lutSize);
  }
  arrivals.reach();
  PathLengths paths{.through = std::vector<int>(aig.size(), 0),
                    .after = std::vector<int>(aig.size(), 0)};
  // With every path due at 0, a node's deadline is minus the levels after it.
  std::vector<int> due(aig.size(), 0);
  HardPaths::Deadlines deadlines(hardPaths, [&](uint32_t node) -> int& { return due[node]; });
  for (uint32_t node = aig.size(); node-- > 0;) {
    if (fanouts[node] == 0) continue;
    paths.longest = std::max(paths.longest, labels[node].depth);
    if (!aig.isAnd(node)) continue;
    deadlines.reach(node);
    paths.after[node] = -due[node];
    paths.through[node] = labels[node].depth + paths.after[node];
    for (const uint32_t operand : {aig[node].left.node(), aig[node].right.node()}) {
      const int step = labels[operand].depth < labels[node].depth ? 1 : 0;
      due[operand] = std::min(due[operand], due[node] - step);
    }
  }
  return paths;
}

}  // namespace fabc::optimize
