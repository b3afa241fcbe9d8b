// Boykov and Kolmogorov's maximum flow (2004).
#pragma once

#include <deque>
#include <optional>

#include "passes/partition/graph.h"

namespace fabc::partition {

/// Grows a tree from the sources (side 0) and one from the sinks (side 1), and repairs them after
/// each augmentation. At a maximum flow the trees are the two extreme minimum cuts, and a further
/// terminal costs only the work that it causes.
class MaxFlow {
 public:
  using NodeId = Id<MaxFlow>;
  static constexpr Weight kUnbounded = INT64_MAX / 4;

  struct Link {
    NodeId from;
    NodeId to;
    Weight forward = 0;
    Weight backward = 0;
  };

  MaxFlow(std::span<const Weight> nodeWeights, std::span<const Link> links);

  void makeTerminal(NodeId node, Side side);
  /// Makes terminals of all the nodes in a side's tree.
  void makeTreeTerminal(Side side);
  /// Returns false, with the trees unfinished, once the flow or all work so far passes its limit.
  bool maximise(Weight mostFlow, size_t mostWork);

  Weight flow() const { return flow_; }
  /// Returns `kEitherSide` for a node in neither tree.
  Side treeOf(NodeId node) const { return nodes_[node].tree; }
  bool isTerminal(NodeId node) const { return nodes_[node].parentArc == kRoot; }
  Weight treeWeight(Side side) const { return treeWeights_[side]; }
  bool touchesTree(NodeId node, Side side) const;

 private:
  static constexpr uint32_t kRoot = UINT32_MAX;
  static constexpr uint32_t kOrphan = UINT32_MAX - 1;

  struct Arc {
    NodeId head;
    uint32_t reverse = 0;
    Weight residual = 0;
  };
  struct Node {
    NodeId parent;
    uint32_t parentArc = kOrphan;
    /// The depth is exact as of this augmentation.
    uint32_t time = 0;
    uint32_t depth = 0;
    /// The arc from which the node's growth goes on.
    uint32_t nextArc = 0;
    Side tree = kEitherSide;
    bool active = false;
  };

  uint32_t firstArc(NodeId node) const { return firstArcs_[node.index()]; }
  uint32_t endArc(NodeId node) const { return firstArcs_[node.index() + 1]; }
  /// The one of an arc and its reverse that flow takes if a tree grows along the arc.
  uint32_t carrier(uint32_t arc, Side tree) const { return tree == 0 ? arc : arcs_[arc].reverse; }
  void setTree(NodeId node, Side tree);
  void activate(NodeId node);
  void orphan(NodeId node);
  std::optional<uint32_t> grow(NodeId node);
  void augment(uint32_t bridge);
  std::optional<uint32_t> depthOf(NodeId node);
  bool adopt(NodeId node);
  void release(NodeId node);
  void repair();

  std::span<const Weight> weights_;
  std::vector<uint32_t> firstArcs_;
  std::vector<Arc> arcs_;
  IdVector<NodeId, Node> nodes_;
  std::deque<NodeId> active_;
  std::vector<NodeId> orphans_;
  std::array<std::vector<NodeId>, 2> joined_;  // each tree, since it was last made terminal
  std::array<Weight, 3> treeWeights_{};
  Weight flow_ = 0;
  uint32_t time_ = 0;
  size_t work_ = 0;
};

}  // namespace fabc::partition
