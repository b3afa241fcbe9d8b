#include "passes/place/flat/corner.h"

#include <algorithm>
#include <cmath>

namespace fabc::place {
namespace {

/// A pinned clock or reset goes by a global network, and so draws nothing to it.
bool isTiedDown(const BlockGraph& graph, const Fences& fences) {
  for (const BlockId block : graph.blocks()) {
    const bool isWired = graph.fanout(block).size() + graph.inputs(block).size() > 0;
    if (fences.binds(block) && (isWired || graph[block].isElement())) return true;
  }
  return false;
}

Demand roomFor(const BlockGraph& graph, const Floorplan& floorplan) {
  constexpr double kSlack = 1.05;
  Demand demand(floorplan.siteTypes.size());
  demand[kClusterSites] = static_cast<size_t>(
      std::ceil(kSlack * static_cast<double>(graph.elements().size()) / floorplan.cluster.luts));
  demand[kPadSites] = graph.pads().size();
  for (const HardGroup& group : graph.hardGroups()) ++demand[hardSites(group.type)];
  return demand;
}

}  // namespace

CoreSize cornerFor(const BlockGraph& graph, const Floorplan& floorplan, const Fences& fences) {
  const CoreSize core = floorplan.coreSize();
  if (isTiedDown(graph, fences)) return core;
  IdVector<SiteTypeId, std::vector<int>> reaches(floorplan.siteTypes.size());
  for (const Site& site : floorplan.sites) {
    reaches[site.type].push_back(
        std::max(std::min<int>(site.tile.x, core.width), std::min<int>(site.tile.y, core.height)));
  }
  const Demand demand = roomFor(graph, floorplan);
  int side = 2;
  for (const SiteTypeId type : demand.ids()) {
    if (demand[type] > reaches[type].size()) return core;
    if (demand[type] == 0) continue;
    const auto last = reaches[type].begin() + static_cast<ptrdiff_t>(demand[type] - 1);
    std::nth_element(reaches[type].begin(), last, reaches[type].end());
    side = std::max(side, *last);
  }
  for (const ChainId chain : graph.chains().ids())
    side =
        std::max(side, static_cast<int>(graph.chains()[chain].size()) / floorplan.cluster.luts + 1);
  return {std::min(side, core.width), std::min(side, core.height)};
}

}  // namespace fabc::place
