#include "compiler/ir/problems/layout_trees.h"

#include <algorithm>
#include <tuple>

namespace fabc {
namespace {

/// The line that a segment lies on, and where along it the segment starts.
auto orderOf(const TreeSegment& segment) {
  const auto [x, y] = segment.from;
  const bool vertical = x == segment.to.x;
  return std::pair(std::tuple(segment.layer, vertical, vertical ? x : y), vertical ? y : x);
}

}  // namespace

NetTree NetTree::of(std::vector<TreeSegment> pieces, std::vector<TreeVia> vias) {
  std::erase_if(pieces, [](const TreeSegment& piece) { return piece.from == piece.to; });
  for (TreeSegment& piece : pieces) {
    if (piece.to.x < piece.from.x || piece.to.y < piece.from.y) std::swap(piece.from, piece.to);
  }
  std::sort(pieces.begin(), pieces.end(),
            [](const TreeSegment& a, const TreeSegment& b) { return orderOf(a) < orderOf(b); });
  std::sort(vias.begin(), vias.end(), [](const TreeVia& a, const TreeVia& b) {
    return std::tie(a.at.x, a.at.y, a.layer) < std::tie(b.at.x, b.at.y, b.layer);
  });
  NetTree tree{.vias = std::move(vias)};
  for (const TreeSegment& piece : pieces) {
    tree.length += (piece.to.x - piece.from.x) + (piece.to.y - piece.from.y);
    if (!tree.segments.empty() && tree.segments.back().to == piece.from &&
        orderOf(tree.segments.back()).first == orderOf(piece).first)
      tree.segments.back().to = piece.to;
    else
      tree.segments.push_back(piece);
  }
  // Segments of one direction no longer meet, so two ends at one point are a bend.
  std::vector<std::tuple<int64_t, int64_t, int>> ends;
  for (const TreeSegment& segment : tree.segments) {
    for (const Vertex end : {segment.from, segment.to})
      ends.emplace_back(end.x, end.y, segment.layer);
  }
  std::sort(ends.begin(), ends.end());
  tree.bends = ends.end() - std::unique(ends.begin(), ends.end());
  return tree;
}

}  // namespace fabc
