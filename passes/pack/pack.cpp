#include "passes/pack/pack.h"

#include "compiler/fabric/generate/generate.h"
#include "compiler/support/diagnostics.h"
#include "passes/pack/clusterer.h"
#include "passes/place/place.h"

namespace fabc::pack {
namespace {

struct Demand {
  size_t clusters = 0;
  size_t pads = 0;

  bool fits(const Floorplan& plan) const {
    return std::max<size_t>(clusters, 1) <= plan.count(SiteKind::Cluster) &&
           pads <= plan.count(SiteKind::Pad);
  }
};

/// Nothing if no fabric within the limits is large enough.
std::optional<Floorplan> smallestSquare(const FabricSpec& fabric, Demand demand) {
  int side = 1;
  for (const Shape& obstacle : fabric.obstacles) {
    const Vertex far = obstacle.bounds().second;
    side = std::max({side, static_cast<int>(far.x), static_cast<int>(far.y)});
  }
  for (; side <= kMaxCoreSide; ++side) {
    const auto tiles = static_cast<size_t>(side);
    if (tiles * tiles < demand.clusters || 4 * tiles * fabric.io.pads < demand.pads) continue;
    Floorplan plan = makeFloorplan(fabric, {side, side});
    if (demand.fits(plan)) return plan;
  }
  return std::nullopt;
}

[[noreturn]] void doesNotFit(const FabricSpec& fabric, const Floorplan& plan, Demand demand,
                             size_t elements) {
  const size_t clusters = plan.count(SiteKind::Cluster);
  Diagnostic error(
      Code::DoesNotFit, fabric.sizeLoc, "the design does not fit on ", plan.coreSize().width, " x ",
      plan.coreSize().height, " logic tiles: it needs ", counted(demand.clusters, "cluster"), " (",
      counted(elements, "element"), ") and ", counted(demand.pads, "pad"), ", and the fabric has ",
      counted(clusters, "cluster"), " (", counted(clusters * plan.cluster.luts, "element"),
      ") and ", counted(plan.count(SiteKind::Pad), "pad"));
  if (const std::optional<Floorplan> enough = smallestSquare(fabric, demand)) {
    const int side = enough->coreSize().width;
    error.note({}, "try `size = (", side, ", ", side, ")`, or leave the size out");
  }
  error.raise();
}

Floorplan chooseFloorplan(const FabricSpec& fabric, Demand demand, size_t elements) {
  std::optional<Floorplan> plan =
      fabric.size ? makeFloorplan(fabric, *fabric.size) : smallestSquare(fabric, demand);
  if (!plan) plan = makeFloorplan(fabric, {kMaxCoreSide, kMaxCoreSide});
  if (!demand.fits(*plan)) doesNotFit(fabric, *plan, demand, elements);
  return std::move(*plan);
}

void requireGlobalNetworks(const Netlist& netlist, const BlockGraph& graph,
                           const FabricSpec& fabric) {
  if (std::ssize(graph.globals()) <= fabric.globalNetworks) return;
  const Block& extra = graph[graph.globals()[fabric.globalNetworks]];
  Diagnostic(Code::DoesNotFit, blockLoc(netlist, extra), "the design does not fit: it needs ",
             counted(graph.globals().size(), "clock"),
             graph.globals().size() > graph.clocks().size() ? " and resets" : "",
             ", and the fabric has ", counted(fabric.globalNetworks, "global network"),
             "; none is left for ", quote(blockName(netlist, extra)))
      .note({}, "a fabric can have more, with `global_networks = ", graph.globals().size(), ";`")
      .raise();
}

/// The loosest clustering that fits, or else the one that needs the smallest fabric.
IdLists<ClusterId, BlockId> clusterToFit(const place::PlacementProblem& problem,
                                         const FlatPlacement& flat, const FabricSpec& fabric) {
  IdVector<BlockId, Point> tiles;
  for (const Position position : flat) tiles.add(nearestTile(position, problem.floorplan));
  Timer timer(problem.netlist, problem.graph, problem.floorplan);
  if (problem.timing > 0) timer.analyze(problem.delays.estimate(problem.graph, tiles));
  const auto cost = [&](size_t clusters) {
    const std::optional<Floorplan> plan =
        fabric.size ? std::nullopt : smallestSquare(fabric, {clusters, 0});
    return plan ? plan->count(SiteKind::Cluster) : clusters;
  };
  IdLists<ClusterId, BlockId> best;
  for (const int reach : {1, 3, 10, 40}) {
    IdLists<ClusterId, BlockId> clusters =
        formClusters({problem.graph, problem.floorplan, flat, timer, problem.weights}, reach);
    if (reach == 1 || cost(clusters.size()) < cost(best.size())) best = std::move(clusters);
    if (best.size() <= problem.floorplan.count(SiteKind::Cluster)) break;
  }
  return best;
}

void stretch(FlatPlacement& flat, const Floorplan& from, const Floorplan& to) {
  const float scale =
      static_cast<float>(to.coreSize().width) / static_cast<float>(from.coreSize().width);
  for (Position& position : flat)
    position = {(position.x - 0.5F) * scale + 0.5F, (position.y - 0.5F) * scale + 0.5F};
}

}  // namespace

void pack(Design& design, const PackOptions& options, const Context& context) {
  const FabricSpec& fabric = design.fabric;
  BlockGraph graph(*design.netlist);
  requireGlobalNetworks(*design.netlist, graph, fabric);
  if (!fabric.cluster.clockGate && design.netlist->count(CellKind::ClockGate) > 0)
    fail(Code::DoesNotFit, fabric.loc,
         "the netlist has clock gates, and the fabric has none; `k6_n10_lp` has");
  const size_t elements = graph.elements().size();
  Demand demand{(elements + fabric.cluster.luts - 1) / fabric.cluster.luts, graph.pads().size()};
  const Floorplan first = chooseFloorplan(fabric, demand, elements);

  const DelayTable delays(makeSampleDevice(fabric), first);
  const place::PlacementProblem problem{
      *design.netlist, graph, first, delays, options.timing, {design, options.activity, context}};
  FlatPlacement flat = place::placeFlat(problem, context, options.effort);
  IdLists<ClusterId, BlockId> clusters = clusterToFit(problem, flat, fabric);

  demand.clusters = clusters.size();
  design.floorplan = chooseFloorplan(fabric, demand, elements);
  stretch(flat, first, *design.floorplan);
  design.flatPlacement = std::move(flat);
  design.packing = {std::move(graph), std::move(clusters)};
}

PassInfo packPass() {
  return PassBuilder<PackOptions>(
             {.name = "pack",
              .summary = "group LUTs and flip-flops into clusters, and settle the fabric's size",
              .details = "Places the single elements analytically, and then grows clusters from "
                         "neighbours that share nets or "
                         "critical connections, within each cluster's inputs and its one clock. "
                         "Where the size is left open, "
                         "takes the smallest square that the clusters and the pads fit.",
              .needs = Stage::Mapped,
              .provides = Stage::Packed})
      .real("timing", &PackOptions::timing, 0, 100,
            "the weight of the critical path against wirelength")
      .real("activity", &PackOptions::activity, 0, 1,
            "how far to absorb busy nets before quiet ones, and to keep flip-flops together")
      .real("effort", &PackOptions::effort, 0, kMostEffort,
            "how slowly the analytic placement unfolds, and from how many starts")
      .run([](Design& design, const PackOptions& options, Context& context,
              ReportNode& /*figures*/) { pack(design, options, context); });
}

}  // namespace fabc::pack
