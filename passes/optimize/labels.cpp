#include "passes/optimize/labels.h"

namespace fabc::optimize {

Label labelOf(const Aig& aig, uint32_t node, std::span<const Label> labels, int lutSize) {
  if (!aig.isAnd(node)) return {0, SmallCut::of(node)};
  uint32_t late = aig[node].left.node();
  uint32_t early = aig[node].right.node();
  if (aig.isBarrier(node)) return {std::max(labels[late].depth, 1), SmallCut::of(node)};
  if (labels[late].depth < labels[early].depth) std::swap(late, early);
  Label label{labels[late].depth};
  if (label.depth > 0 && !aig.isBarrier(late) &&
      !(aig.isBarrier(early) && labels[early].depth == label.depth)) {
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

PathLengths measurePaths(const Aig& aig, std::span<const int> fanouts, int lutSize) {
  std::vector<Label> labels;
  labels.reserve(aig.size());
  for (uint32_t node = 0; node < aig.size(); ++node)
    labels.push_back(labelOf(aig, node, labels, lutSize));
  PathLengths paths{.through = std::vector<int>(aig.size(), 0),
                    .after = std::vector<int>(aig.size(), 0)};
  for (uint32_t node = aig.size(); node-- > 0;) {
    if (fanouts[node] == 0 || !aig.isAnd(node)) continue;
    paths.through[node] = labels[node].depth + paths.after[node];
    paths.longest = std::max(paths.longest, labels[node].depth);
    for (const uint32_t operand : {aig[node].left.node(), aig[node].right.node()}) {
      const int step = labels[operand].depth < labels[node].depth ? 1 : 0;
      paths.after[operand] = std::max(paths.after[operand], paths.after[node] + step);
    }
  }
  return paths;
}

}  // namespace fabc::optimize
