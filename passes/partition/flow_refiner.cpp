#include "passes/partition/flow_refiner.h"

#include <algorithm>

#include "passes/partition/max_flow.h"

namespace fabc::partition {
namespace {

using NodeId = MaxFlow::NodeId;

/// The search gives up after so many steps for each link.
constexpr size_t kMostWorkPerLink = 400;
/// One piercing makes up one part in so many of the weight that a side lacks.
constexpr Weight kPiercingSteps = 32;

/// The band round the cut as a flow network. Nodes 0 and 1 are what lies beyond it on each side.
class Band {
 public:
  Band(const Graph& graph, const Sides& sides, Weight reach, Random& random)
      : graph_(graph), sides_(sides), inNetwork_(graph.pins.size(), 0) {
    std::vector<NetId> cutNets;
    for (const NetId net : graph.pins.ids()) {
      if (isCut(graph, sides, net)) cutNets.push_back(net);
    }
    random.shuffle(cutNets);
    for (const VertexId vertex : graph.vertices()) {
      nodeOf.add(NodeId(sides[vertex]));
      weights[sides[vertex]] += graph.weights[vertex];
    }
    for (const Side side : {0, 1}) spread(cutNets, side, std::min(reach, weights[side] * 3 / 4));
    for (const NetId net : graph.pins.ids()) {
      if (inNetwork_[net] != 0) addNet(net);
    }
  }

  IdVector<VertexId, NodeId> nodeOf;
  std::vector<Weight> weights{0, 0};
  std::vector<MaxFlow::Link> links;
  /// The vertices' nodes, from the far edge on side 0, through the cut, to the far edge on side 1.
  std::vector<NodeId> across;
  /// The part of the present cut that the network holds.
  Weight cut = 0;

 private:
  NodeId addNode(Weight weight) {
    weights.push_back(weight);
    return NodeId(weights.size() - 1);
  }

  void spread(std::span<const NetId> cutNets, Side side, Weight room) {
    std::vector<VertexId> taken;
    const auto cross = [&](NetId net) {
      const uint8_t bit = 1 << side;
      if ((inNetwork_[net] & bit) != 0) return;
      inNetwork_[net] |= bit;
      for (const VertexId pin : graph_.pins[net]) {
        const Weight weight = graph_.weights[pin];
        if (nodeOf[pin] != NodeId(side) || weight > room || !graph_.isFree(pin)) continue;
        room -= weight;
        weights[side] -= weight;
        nodeOf[pin] = addNode(weight);
        taken.push_back(pin);
      }
    };
    for (const NetId net : cutNets) cross(net);
    for (size_t next = 0; next < taken.size(); ++next) {
      for (const NetId net : graph_.nets[taken[next]]) cross(net);
    }
    if (side == 0) std::reverse(taken.begin(), taken.end());
    for (const VertexId vertex : taken) across.push_back(nodeOf[vertex]);
  }

  /// Lawler's model: the pins feed one node and are fed by another, with the net's weight between.
  /// A terminal among the pins stands in for one of the two.
  void addNet(NetId net) {
    std::array<bool, 2> reaches{};
    inner_.clear();
    for (const VertexId pin : graph_.pins[net]) {
      if (nodeOf[pin].index() < 2)
        reaches[nodeOf[pin].index()] = true;
      else
        inner_.push_back(nodeOf[pin]);
    }
    if (reaches[0] && reaches[1]) return;
    const Weight weight = graph_.netWeights[net];
    if (isCut(graph_, sides_, net)) cut += weight;
    if (inner_.size() + (reaches[0] || reaches[1] ? 1 : 0) == 2) {
      const NodeId other = inner_.size() == 2 ? inner_[1] : NodeId(reaches[0] ? 0 : 1);
      links.push_back({inner_[0], other, weight, weight});
      return;
    }
    const NodeId entry = reaches[0] ? NodeId(0) : addNode(0);
    const NodeId exit = reaches[1] ? NodeId(1) : addNode(0);
    links.push_back({entry, exit, weight});
    for (const NodeId pin : inner_) {
      if (!reaches[0]) links.push_back({pin, entry, MaxFlow::kUnbounded});
      if (!reaches[1]) links.push_back({exit, pin, MaxFlow::kUnbounded});
    }
  }

  const Graph& graph_;
  const Sides& sides_;
  IdVector<NetId, uint8_t> inNetwork_;  // a bit for each side whose wave crossed it
  std::vector<NodeId> inner_;
};

/// While both extreme minimum cuts are out of balance, gives the lighter side further terminals.
class Cutter {
 public:
  Cutter(const Band& band, WeightRange window, Weight total)
      : band_(band),
        flow_(band.weights, band.links),
        windows_{window, {total - window.most, total - window.least}} {
    for (const Side side : {0, 1}) flow_.makeTerminal(NodeId(side), side);
  }

  /// The side whose tree is a balanced cut no larger than the present one, if there is such.
  std::optional<Side> run() {
    while (flow_.maximise(band_.cut, kMostWorkPerLink * band_.links.size())) {
      for (const Side side : {0, 1}) {
        if (windows_[side].excess(flow_.treeWeight(side)) == 0) return side;
      }
      const Side side = shortfall(0) >= shortfall(1) ? 0 : 1;
      flow_.makeTreeTerminal(side);
      if (!pierceFreely(side) && !pierceAtACost(side)) break;
    }
    return std::nullopt;
  }

  const MaxFlow& flow() const { return flow_; }

 private:
  Weight shortfall(Side side) const { return windows_[side].least - flow_.treeWeight(side); }
  NodeId fromEdge(Side side, size_t step) const {
    return band_.across[side == 0 ? step : band_.across.size() - 1 - step];
  }

  /// A node in neither tree opens no path, so it leaves the cut as small as it is.
  bool pierceFreely(Side side) {
    for (size_t& step = nextFree_[side]; step < band_.across.size(); ++step) {
      if (flow_.treeOf(fromEdge(side, step)) != kEitherSide) continue;
      flow_.makeTerminal(fromEdge(side, step), side);
      return true;
    }
    return false;
  }

  /// Takes the other tree's nodes that border on this one, those that lie deepest in this side
  /// first. Far from balance it takes many at once.
  bool pierceAtACost(Side side) {
    size_t& first = firstOpen_[side];
    while (first < band_.across.size() && flow_.isTerminal(fromEdge(side, first))) ++first;
    const Weight goal = flow_.treeWeight(side) + shortfall(side) / kPiercingSteps;
    bool pierced = false;
    for (size_t step = first; step < band_.across.size(); ++step) {
      const NodeId node = fromEdge(side, step);
      if (flow_.isTerminal(node) || !flow_.touchesTree(node, side)) continue;
      flow_.makeTerminal(node, side);
      pierced = true;
      if (flow_.treeWeight(side) >= goal) break;
    }
    nextFree_ = firstOpen_;
    return pierced;
  }

  const Band& band_;
  MaxFlow flow_;
  std::array<WeightRange, 2> windows_;
  /// In steps from each side's edge: before these, all nodes are terminals, and none is free.
  std::array<size_t, 2> firstOpen_{};
  std::array<size_t, 2> nextFree_{};
};

}  // namespace

bool refineByFlow(const Graph& graph, WeightRange window, double reach, Bisection& bisection,
                  Random& random) {
  const Band band(graph, bisection.sides,
                  static_cast<Weight>(reach * static_cast<double>(graph.totalWeight)), random);
  if (band.cut == 0) return false;
  Cutter cutter(band, window, graph.totalWeight);
  const std::optional<Side> side = cutter.run();
  if (!side) return false;
  for (const VertexId vertex : graph.vertices())
    bisection.sides[vertex] =
        cutter.flow().treeOf(band.nodeOf[vertex]) == *side ? *side : 1 - *side;
  bisection.quality.cut -= band.cut - cutter.flow().flow();
  return cutter.flow().flow() < band.cut;
}

}  // namespace fabc::partition
