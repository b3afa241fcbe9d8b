#include "compiler/timing/detour_router.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include "compiler/fabric/electrical/cluster_model.h"
#include "compiler/support/min_heap.h"
#include "compiler/timing/parasitics.h"

namespace fabc {

DetourRouter::DetourRouter(const Design& design, Routing& routing)
    : device_(*design.device),
      graph_(design.packing->graph),
      placement_(*design.placement),
      routing_(routing),
      used_(device_.nodes.size(), false),
      line_(ClusterModel(device_.floorplan.cluster, device_.floorplan.process).line),
      cheapestWire_(std::numeric_limits<float>::max()) {
  float tiles = 1;
  for (const RouteTree& tree : routing.trees) {
    for (const RouteStep& step : tree) {
      used_[step.node] = true;
      if (!device_.isWire(step.node)) continue;
      cheapestWire_ = std::min(cheapestWire_, switchedBy(device_, step.node, line_));
      delayPerTile_ += device_.nodes[step.node].delay;
      tiles += static_cast<float>(device_.nodes[step.node].length);
    }
  }
  delayPerTile_ /= tiles;
}

bool DetourRouter::canMove(ConnectionId connection) const {
  const auto [driver, sink] = graph_[connection];
  const SiteId site = placement_.siteOf[sink];
  return site != placement_.siteOf[driver] &&
         llvm::none_of(graph_.fanout(driver), [&](ConnectionId other) {
           return other != connection && placement_.siteOf[graph_[other].sink] == site;
         });
}

std::vector<uint32_t> DetourRouter::branchOf(ConnectionId connection) const {
  const RouteTree& tree = routing_.trees[graph_[connection].driver];
  std::vector<uint32_t> children(tree.size(), 0);
  std::vector<uint32_t> branch;
  for (uint32_t i = 1; i < tree.size(); ++i) {
    ++children[tree[i].parent];
    if (!device_.isWire(tree[i].node) &&
        device_.sinkOf(tree[i].node) == sinkOf(connection, graph_, placement_, device_))
      branch = {i};
  }
  for (uint32_t up = tree[branch[0]].parent; up != 0 && children[up] == 1; up = tree[up].parent)
    branch.push_back(up);
  return branch;
}

std::optional<Detour> DetourRouter::find(ConnectionId connection, float least, float most,
                                         float budget) const {
  return search(connection, least, most, budget, false);
}

std::optional<Detour> DetourRouter::findLong(ConnectionId connection, float least,
                                             float most) const {
  return search(connection, least, most, std::numeric_limits<float>::max(), true);
}

std::optional<Detour> DetourRouter::search(ConnectionId connection, float least, float most,
                                           float budget, bool isLong) const {
  const size_t mostLabels = isLong ? 40000 : 4000;
  constexpr float kBucket = 25;  // ps within which two ways to a node count as the same
  const RouteTree& tree = routing_.trees[graph_[connection].driver];
  const std::vector<uint32_t> branch = branchOf(connection);
  llvm::DenseMap<uint32_t, float> inTree{{tree[0].node.index(), 0}};
  for (const RouteStep& step : std::span(tree).subspan(1)) {
    const float delay = inTree[tree[step.parent].node.index()] + device_.nodes[step.node].delay;
    inTree[step.node.index()] = delay;
  }
  const float direct = inTree[tree[branch[0]].node.index()];
  float directLoad = 0;
  for (const uint32_t step : branch) {
    inTree.erase(tree[step].node.index());
    directLoad += switchedBy(device_, tree[step].node, line_);
  }

  // Backwards from the pins, since there are few of those and the tree may be large.
  struct Label {
    NodeId node;
    uint32_t next;  // towards the pin; a pin's is itself
    float delay;    // of this node and all after it, less that of the direct way
    float load;
  };
  std::vector<Label> labels;
  llvm::DenseSet<std::pair<uint32_t, int>> seen;
  MinHeap heap;
  const auto open = [&](NodeId node, uint32_t next, float delay, float load) {
    if (used_[node] &&
        llvm::none_of(branch, [&](uint32_t step) { return tree[step].node == node; }))
      return;
    delay += device_.nodes[node].delay;
    if (delay > most || !seen.insert({node.index(), static_cast<int>(delay / kBucket)}).second)
      return;
    load += switchedBy(device_, node, line_);
    if (load > budget) return;
    // A long way wanders until going home would bring it into the window, and then goes home.
    const float home =
        delayPerTile_ *
        static_cast<float>(distance(device_.nodes[node].from, device_.nodes[tree[0].node].from));
    heap.push(
        isLong ? std::max(least - delay - home, delay + home - least) + home : load + directLoad,
        static_cast<uint32_t>(labels.size()));
    labels.push_back({node, next, delay, load});
  };
  for (const NodeId pin : device_.sinkPins[sinkOf(connection, graph_, placement_, device_)])
    open(pin, static_cast<uint32_t>(labels.size()), -direct, -directLoad);
  while (!heap.empty()) {
    const uint32_t index = heap.pop();
    const Label label = labels[index];
    std::vector<NodeId> way{label.node};
    for (uint32_t at = index; labels[at].next != at;)
      way.push_back(labels[at = labels[at].next].node);
    for (const NodeId source : device_.fanin[label.node]) {
      if (const auto own = inTree.find(source.index()); own != inTree.end()) {
        const float extra = own->second + label.delay;
        if (extra >= least && extra <= most)
          return Detour{source, std::move(way), extra, label.load};
      } else if (device_.isWire(source) && labels.size() < mostLabels &&
                 !llvm::is_contained(way, source)) {
        open(source, index, label.delay, label.load);
      }
    }
  }
  return std::nullopt;
}

void DetourRouter::take(ConnectionId connection, const Detour& detour) {
  RouteTree& tree = routing_.trees[graph_[connection].driver];
  for (const uint32_t step : branchOf(connection)) used_[tree[step].node] = false;
  RouteTree kept;
  std::vector<uint32_t> renumbered(tree.size(), 0);
  uint32_t parent = 0;
  for (size_t i = 0; i < tree.size(); ++i) {
    if (!used_[tree[i].node]) continue;
    renumbered[i] = static_cast<uint32_t>(kept.size());
    if (tree[i].node == detour.start) parent = renumbered[i];
    kept.push_back({tree[i].node, renumbered[tree[i].parent]});
  }
  for (const NodeId node : detour.nodes) {
    used_[node] = true;
    kept.push_back({node, std::exchange(parent, static_cast<uint32_t>(kept.size()))});
  }
  tree = std::move(kept);
}

}  // namespace fabc
