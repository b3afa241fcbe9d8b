#include "passes/tighten/tighten.h"

#include "compiler/support/diagnostics.h"
#include "passes/pack/pack.h"
#include "passes/place/place.h"
#include "passes/tighten/remap.h"

namespace fabc::tighten {
namespace {

Position positionOf(Point tile) { return {static_cast<float>(tile.x), static_cast<float>(tile.y)}; }

IdVector<BlockId, Point> tilesOf(const Design& design) {
  IdVector<BlockId, Point> tiles;
  for (const SiteId site : design.placement->siteOf) tiles.add(design.floorplan->sites[site].tile);
  return tiles;
}

/// Lower is better: how far the design is from its periods, or else its critical path.
float latenessOf(const Design& design) {
  const BlockGraph& graph = design.packing->graph;
  Timer timer(*design.netlist, graph, *design.floorplan);
  timer.analyze(
      DelayTable(design.fabric->sample(), *design.floorplan).estimate(graph, tilesOf(design)));
  return timer.worstSlack().group != nullptr ? -timer.worstSlack().time : timer.criticalPath();
}

/// An open size grows with the design, and a fixed one keeps some room for packing.
size_t roomIn(const Design& design) {
  constexpr size_t kGrowthDivisor = 8;
  const size_t elements = design.packing->graph.elements().size();
  const size_t most = elements / kGrowthDivisor + design.floorplan->cluster.luts;
  if (!design.fabric->size) return most;
  return std::min(
      most,
      (design.floorplan->count(kClusterSites) * design.floorplan->cluster.luts - elements) / 2);
}

FlatPlacement carryOver(const Design& before, const Remapped& remapped, const BlockGraph& graph) {
  const BlockGraph& old = before.packing->graph;
  const IdVector<BlockId, Point> tiles = tilesOf(before);
  std::vector<Point> ofPort(before.netlist->outputs.size());
  for (const BlockId pad : old.pads()) {
    if (old[pad].kind != BlockKind::InputPad) ofPort[old[pad].port] = tiles[pad];
  }
  FlatPlacement flat;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    const CellId cell = block.hard.valid() ? block.hard : block.output;
    flat.add(positionOf(cell.valid() ? remapped.homes[cell] : ofPort[block.port]));
  }
  return flat;
}

struct Round {
  Design design;
  size_t copies = 0;
  size_t cones = 0;
};

/// Gives nothing if there is nothing to rewrite, or the result does not fit.
std::optional<Round> nextRound(const Round& last, const TightenOptions& options,
                               const Context& context) {
  constexpr float kAmbition = 0.15F;
  const Design& before = last.design;
  Remapped remapped = remapLongestPaths(
      before, DelayTable(before.fabric->sample(), *before.floorplan), kAmbition, roomIn(before));
  if (remapped.copies + remapped.cones == 0) return std::nullopt;
  Round next{{.fabric = before.fabric, .floorplan = before.floorplan},
             last.copies + remapped.copies,
             last.cones + remapped.cones};
  Design& design = next.design;
  design.netlist = std::make_shared<const Netlist>(std::move(remapped.netlist));
  try {
    BlockGraph graph = blockGraphOf(design);
    design.flatPlacement = carryOver(before, remapped, graph);
    pack::packAround(design, std::move(graph), {.timing = options.timing}, context);
    const DelayTable delays(design.fabric->sample(), *design.floorplan);
    design.placement =
        place::place({*design.netlist,
                      design.packing->graph,
                      *design.floorplan,
                      delays,
                      options.timing,
                      {design, 0, context}},
                     *design.flatPlacement, *design.packing, options.effort, context);
  } catch (const Diagnostic& error) {
    if (error.code != Code::DoesNotFit) throw;
    return std::nullopt;
  }
  return next;
}

void runTighten(Design& design, const TightenOptions& options, Context& context,
                ReportNode& figures) {
  Round best{{.netlist = design.netlist,
              .fabric = design.fabric,
              .floorplan = design.floorplan,
              .flatPlacement = design.flatPlacement,
              .packing = design.packing,
              .placement = design.placement}};
  float least = latenessOf(design);
  std::optional<Round> round = best;
  for (int count = 0; count < options.rounds; ++count) {
    round = nextRound(*round, options, context);
    if (!round) break;
    const float lateness = latenessOf(round->design);
    if (lateness >= least) continue;
    least = lateness;
    best = *round;
  }
  figures.set("copies", best.copies).set("cones", best.cones);
  if (best.design.netlist == design.netlist) return;
  Netlist netlist = *best.design.netlist;
  netlist.derivation = std::make_shared<const Derivation>(Derivation{design.netlist});
  design.netlist = std::make_shared<const Netlist>(std::move(netlist));
  design.floorplan = std::move(best.design.floorplan);
  design.flatPlacement = std::move(best.design.flatPlacement);
  design.packing = std::move(best.design.packing);
  design.placement = std::move(best.design.placement);
  design.partition = nullptr;
}

}  // namespace

PassInfo tightenPass() {
  return PassBuilder<TightenOptions>(
             {.name = "tighten",
              .summary = "rewrite the LUTs of the longest paths, and place them again",
              .details = "Times the placement. A LUT on a long path then takes in the late LUTs "
                         "before it and hands its early inputs to new ones, or gets a copy of a "
                         "late LUT beside it. The result is packed and placed again from where "
                         "its cells were. The best round is kept, or none. An open size may grow.",
              .needs = Stage::Placed,
              .provides = Stage::Placed,
              .figures = {"copies", "cones"}})
      .integer("rounds", &TightenOptions::rounds, 0, 100, "how many times to rewrite and place")
      .real("timing", &TightenOptions::timing, 0, 100,
            "the weight of the critical path against wirelength")
      .real("effort", &TightenOptions::effort, 0, 1000,
            "how long to anneal in each round, against the default of `place`")
      .run(runTighten);
}

}  // namespace fabc::tighten
