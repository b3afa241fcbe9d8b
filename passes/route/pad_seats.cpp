#include "passes/route/pad_seats.h"

#include <llvm/ADT/STLExtras.h>

namespace fabc::route {
namespace {

bool isFreePad(const BlockGraph& graph, BlockId block) {
  const std::optional<PadPin>& pin = graph.constraintsOf(block).pin;
  return !(pin && pin->pad);
}

/// Whether the node is a pin of the tile, or a wire that passes it.
bool touches(const Node& node, Point tile) {
  const auto spans = [](int from, int to, int at) {
    return std::min(from, to) - 1 <= at && at <= std::max(from, to) + 1;
  };
  return spans(node.from.x, node.to.x, tile.x) && spans(node.from.y, node.to.y, tile.y);
}

}  // namespace

std::vector<BlockId> padsToBlame(const RoutingProblem& problem, const RouteResult& failure) {
  const BlockGraph& graph = problem.graph;
  const Floorplan& floorplan = problem.device.floorplan;
  std::vector<BlockId> pads;
  const auto forEachPadOf = [&](BlockId net, auto visit) {
    const auto consider = [&](BlockId block) {
      const SiteId site = problem.placement.siteOf[block];
      if (floorplan.kindOf(site) == SiteKind::Pad && isFreePad(graph, block))
        visit(block, floorplan.sites[site].tile);
    };
    consider(net);
    for (const ConnectionId connection : graph.fanout(net)) consider(graph[connection].sink);
  };
  if (floorplan.io.pads == 1 || failure.overused.size() > kFewShared) return {};
  if (failure.unreachable.valid()) {
    forEachPadOf(graph[failure.unreachable].driver,
                 [&](BlockId pad, Point) { pads.push_back(pad); });
    return pads;
  }
  for (const NodeId node : failure.overused) {
    const size_t before = pads.size();
    for (const BlockId net : graph.blocks()) {
      if (llvm::none_of(failure.routing.trees[net],
                        [&](RouteStep step) { return step.node == node; }))
        continue;
      forEachPadOf(net, [&](BlockId pad, Point tile) {
        if (touches(problem.device.nodes[node], tile)) pads.push_back(pad);
      });
    }
    if (pads.size() == before) return {};
  }
  return pads;
}

void reseatPads(std::span<const BlockId> pads, const BlockGraph& graph, const Floorplan& floorplan,
                Placement& placement, Random& random) {
  IdVector<SiteId, BlockId> owners(floorplan.sites.size());
  for (const BlockId pad : graph.pads()) owners[placement.siteOf[pad]] = pad;
  for (const BlockId pad : pads) {
    const SiteId from = placement.siteOf[pad];
    std::vector<SiteId> choices;
    for (const SiteId site : floorplan.sitesAt(floorplan.sites[from].tile)) {
      if (site != from && (!owners[site].valid() || isFreePad(graph, owners[site])))
        choices.push_back(site);
    }
    if (choices.empty()) continue;
    const SiteId to = choices[random.below(choices.size())];
    std::swap(owners[from], owners[to]);
    placement.siteOf[pad] = to;
    if (owners[from].valid()) placement.siteOf[owners[from]] = from;
  }
}

}  // namespace fabc::route
