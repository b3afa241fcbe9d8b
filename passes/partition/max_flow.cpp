#include "passes/partition/max_flow.h"

#include <algorithm>
#include <numeric>

namespace fabc::partition {

MaxFlow::MaxFlow(std::span<const Weight> nodeWeights, std::span<const Link> links)
    : weights_(nodeWeights),
      firstArcs_(nodeWeights.size() + 1, 0),
      arcs_(2 * links.size()),
      nodes_(nodeWeights.size()) {
  for (const Link& link : links) {
    ++firstArcs_[link.from.index()];
    ++firstArcs_[link.to.index()];
  }
  std::partial_sum(firstArcs_.begin(), firstArcs_.end(), firstArcs_.begin());
  for (const Link& link : links) {
    const uint32_t out = --firstArcs_[link.from.index()];
    const uint32_t back = --firstArcs_[link.to.index()];
    arcs_[out] = {link.to, back, link.forward};
    arcs_[back] = {link.from, out, link.backward};
  }
}

void MaxFlow::setTree(NodeId node, Side tree) {
  treeWeights_[nodes_[node].tree] -= weights_[node.index()];
  treeWeights_[tree] += weights_[node.index()];
  nodes_[node].tree = tree;
  if (tree != kEitherSide) joined_[tree].push_back(node);
}

void MaxFlow::activate(NodeId node) {
  nodes_[node].nextArc = firstArc(node);
  if (!std::exchange(nodes_[node].active, true)) active_.push_back(node);
}

void MaxFlow::orphan(NodeId node) {
  nodes_[node].parentArc = kOrphan;
  orphans_.push_back(node);
}

void MaxFlow::makeTerminal(NodeId node, Side side) {
  if (treeOf(node) == 1 - side) release(node);
  setTree(node, side);
  nodes_[node].parentArc = kRoot;
  nodes_[node].depth = 0;
  activate(node);
  repair();
}

void MaxFlow::makeTreeTerminal(Side side) {
  for (const NodeId node : joined_[side]) {
    if (treeOf(node) != side) continue;
    nodes_[node].parentArc = kRoot;
    nodes_[node].depth = 0;
  }
  joined_[side].clear();
}

bool MaxFlow::touchesTree(NodeId node, Side side) const {
  return std::any_of(arcs_.begin() + firstArc(node), arcs_.begin() + endArc(node),
                     [&](const Arc& arc) { return treeOf(arc.head) == side; });
}

bool MaxFlow::maximise(Weight mostFlow, size_t mostWork) {
  while (!active_.empty()) {
    const NodeId node = active_.front();
    if (const std::optional<uint32_t> bridge = grow(node)) {
      augment(*bridge);
      repair();
      if (flow_ > mostFlow || work_ > mostWork) return false;
    } else {
      nodes_[node].active = false;
      active_.pop_front();
    }
  }
  return true;
}

/// Takes in the node's free neighbours, until it finds an arc from one tree to the other.
std::optional<uint32_t> MaxFlow::grow(NodeId node) {
  Node& state = nodes_[node];
  if (state.tree == kEitherSide) return std::nullopt;
  for (uint32_t& arc = state.nextArc; arc < endArc(node); ++arc) {
    ++work_;
    const NodeId head = arcs_[arc].head;
    Node& other = nodes_[head];
    if (other.tree == state.tree || arcs_[carrier(arc, state.tree)].residual == 0) continue;
    if (other.tree != kEitherSide) return carrier(arc, state.tree);
    setTree(head, state.tree);
    other.parent = node;
    other.parentArc = carrier(arc, state.tree);
    other.time = state.time;
    other.depth = state.depth + 1;
    activate(head);
  }
  return std::nullopt;
}

void MaxFlow::augment(uint32_t bridge) {
  const std::array ends{arcs_[arcs_[bridge].reverse].head, arcs_[bridge].head};
  Weight amount = arcs_[bridge].residual;
  for (NodeId node : ends) {
    for (; !isTerminal(node); node = nodes_[node].parent, ++work_)
      amount = std::min(amount, arcs_[nodes_[node].parentArc].residual);
  }
  const auto saturates = [&](uint32_t arc) {
    arcs_[arcs_[arc].reverse].residual += amount;
    return (arcs_[arc].residual -= amount) == 0;
  };
  saturates(bridge);
  for (NodeId node : ends) {
    for (; !isTerminal(node); node = nodes_[node].parent) {
      if (saturates(nodes_[node].parentArc)) orphan(node);
    }
  }
  flow_ += amount;
}

/// Nothing if the way to the root leads through an orphan.
std::optional<uint32_t> MaxFlow::depthOf(NodeId node) {
  uint32_t depth = 0;
  NodeId top = node;
  for (; !isTerminal(top) && nodes_[top].time != time_; top = nodes_[top].parent, ++depth) {
    ++work_;
    if (nodes_[top].parentArc == kOrphan) return std::nullopt;
  }
  depth += nodes_[top].depth;
  for (uint32_t left = depth; node != top; node = nodes_[node].parent) {
    nodes_[node].time = time_;
    nodes_[node].depth = left--;
  }
  return depth;
}

/// Hangs an orphan on its shallowest neighbour in the same tree, if it has one.
bool MaxFlow::adopt(NodeId node) {
  Node& state = nodes_[node];
  uint32_t bestDepth = UINT32_MAX;
  uint32_t bestArc = 0;
  for (uint32_t arc = firstArc(node); arc < endArc(node) && bestDepth > 0; ++arc) {
    ++work_;
    const NodeId head = arcs_[arc].head;
    if (treeOf(head) != state.tree || arcs_[carrier(arc, 1 - state.tree)].residual == 0) continue;
    const uint32_t depth = depthOf(head).value_or(UINT32_MAX);
    if (depth < bestDepth) std::tie(bestDepth, bestArc) = std::pair(depth, arc);
  }
  if (bestDepth == UINT32_MAX) return false;
  state.parent = arcs_[bestArc].head;
  state.parentArc = carrier(bestArc, 1 - state.tree);
  state.time = time_;
  state.depth = bestDepth + 1;
  return true;
}

/// Takes a node from its tree. Its children become orphans, and its neighbours may grow back to it.
void MaxFlow::release(NodeId node) {
  const Side tree = treeOf(node);
  for (uint32_t arc = firstArc(node); arc < endArc(node); ++arc) {
    const NodeId head = arcs_[arc].head;
    if (treeOf(head) != tree) continue;
    if (arcs_[carrier(arc, 1 - tree)].residual > 0) activate(head);
    if (nodes_[head].parentArc < kOrphan && nodes_[head].parent == node) orphan(head);
  }
  setTree(node, kEitherSide);
}

void MaxFlow::repair() {
  ++time_;
  // Releasing a node adds to the list.
  for (size_t next = 0; next < orphans_.size(); ++next) {
    if (!adopt(orphans_[next])) release(orphans_[next]);
  }
  orphans_.clear();
}

}  // namespace fabc::partition
