#include "passes/route/width_search.h"

#include <cmath>

#include "compiler/timing/distances.h"

namespace fabc::route {
namespace {

int evenAbove(double tracks) { return std::max(2, 2 * static_cast<int>(std::ceil(tracks / 2))); }

/// Tiles of wire wanted over each tile, with each net spread evenly over its bounding box.
std::vector<double> wireDemand(const Design& design, double overshoot) {
  const Floorplan& plan = *design.floorplan;
  const BlockGraph& graph = design.packing->graph;
  const size_t stride = plan.width + 1;
  std::vector<double> corners(stride * (plan.height + 1), 0);
  IdVector<SiteId, BlockId> seen(plan.sites.size());
  for (const BlockId net : graph.blocks()) {
    Point low{INT16_MAX, INT16_MAX};
    Point high;
    int terminals = 0;
    const auto add = [&](BlockId block) {
      const SiteId site = design.placement->siteOf[block];
      const Point tile = plan.sites[site].tile;
      terminals += std::exchange(seen[site], net) != net ? 1 : 0;
      low = {std::min(low.x, tile.x), std::min(low.y, tile.y)};
      high = {std::max(high.x, tile.x), std::max(high.y, tile.y)};
    };
    add(net);
    for (const ConnectionId connection : graph.fanout(net)) add(graph[connection].sink);
    const double wire =
        steinerFactor(static_cast<float>(terminals)) * static_cast<float>(distance(low, high)) +
        (overshoot + 0.5) * (terminals - 1);
    const double density = wire / ((high.x - low.x + 1) * (high.y - low.y + 1));
    corners[low.y * stride + low.x] += density;
    corners[low.y * stride + high.x + 1] -= density;
    corners[(high.y + 1) * stride + low.x] -= density;
    corners[(high.y + 1) * stride + high.x + 1] += density;
  }
  for (size_t i = 0; i < corners.size(); ++i) corners[i] += i % stride > 0 ? corners[i - 1] : 0;
  for (size_t i = stride; i < corners.size(); ++i) corners[i] += corners[i - stride];
  return corners;
}

}  // namespace

WidthSearch::WidthSearch(const Design& design, const RouteOptions& options, const Context& context)
    : design_(design),
      options_(options),
      context_(context),
      weights_(design, options.activity, context) {
  const DelayTable delays(design.fabric->sample(), *design.floorplan);
  IdVector<BlockId, Point> tiles;
  for (const SiteId site : design.placement->siteOf) tiles.add(design.floorplan->sites[site].tile);
  expected_ = delays.estimate(design.packing->graph, tiles);
  overshoot_ = delays.overshoot();
}

const WidthRange& WidthSearch::range() const {
  if (!range_) range_ = design_.fabric->widths(*design_.floorplan);
  return *range_;
}

WidthAttempt WidthSearch::attempt(int width) const {
  WidthAttempt attempt{design_.fabric->device(*design_.floorplan, width)};
  // A netlist of gates keeps the bitstream that it has always had, so only RTL is repaired.
  attempt.result = route({*design_.netlist, design_.packing->graph, *design_.placement,
                          attempt.device, expected_, weights_, design_.source->isRaw},
                         options_, context_);
  return attempt;
}

int WidthSearch::estimate() const {
  // The mean that a wire sees, which weighs the busy parts most and ignores the empty ones.
  double sum = 0;
  double squares = 0;
  for (const double demand : wireDemand(design_, overshoot_)) {
    sum += demand;
    squares += demand * demand;
  }
  // Two channels serve each tile, so half the demand is the floor. Short wires have fewer places to
  // turn and stay further from it. The constants are fitted to measured searches; a wrong guess
  // costs only time.
  const double reach = 1 + overshoot_;
  const double forLogic = (0.55 + 0.5 / (reach * reach)) * squares / std::max(sum, 1.0) + 2 * reach;
  const double padShare = static_cast<double>(design_.packing->graph.pads().size()) /
                          static_cast<double>(design_.floorplan->count(kPadSites));
  const double forPads = 4 * padShare * design_.floorplan->io.pads;
  return std::min(
      std::max(evenAbove(range().tracksPerDemand * std::max(forLogic, forPads)), range().narrowest),
      range().widest);
}

WidthAttempt WidthSearch::widenFrom(int width, int* lastFailed) const {
  constexpr int kMostAttempts = 9;
  double growth = 1.08;
  for (int attempts = 1;; ++attempts, growth += 0.1) {
    WidthAttempt last = attempt(std::min(width, range().widest));
    if (last.result.routed() || attempts == kMostAttempts || width >= range().widest) return last;
    if (lastFailed != nullptr) *lastFailed = width;
    width = evenAbove(width * growth);
  }
}

WidthAttempt WidthSearch::comfortable() const {
  constexpr double kMargin = 1.3;
  return widenFrom(evenAbove(kMargin * estimate()));
}

WidthAttempt WidthSearch::narrowest() const {
  int failed = 0;
  const int tooNarrow = range().narrowest - 2;
  WidthAttempt best = widenFrom(estimate(), &failed);
  if (!best.result.routed()) return best;
  // A width far too narrow fails slowly, so the way down is in small steps until one fails.
  while (best.device.channelWidth - std::max(failed, tooNarrow) > 2) {
    const int routed = best.device.channelWidth;
    const int width = std::clamp(evenAbove(failed > 0 ? (routed + failed) / 2.0 : 0.93 * routed),
                                 tooNarrow + 2, routed - 2);
    WidthAttempt next = attempt(width);
    if (next.result.routed())
      best = std::move(next);
    else
      failed = width;
  }
  return best;
}

}  // namespace fabc::route
