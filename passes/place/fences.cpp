#include "passes/place/fences.h"

#include <bit>

#include "compiler/support/diagnostics.h"

namespace fabc::place {

std::vector<int> nearestOf(std::span<const Point> sources, const Floorplan& floorplan) {
  std::vector<int> nearest(floorplan.tileCount(), -1);
  std::vector<Point> wave(sources.begin(), sources.end());
  for (int index = 0; const Point source : sources) nearest[floorplan.tileIndex(source)] = index++;
  for (size_t next = 0; next < wave.size(); ++next) {
    const auto [x, y] = wave[next];
    for (const Point tile :
         {Point::at(x - 1, y), Point::at(x + 1, y), Point::at(x, y - 1), Point::at(x, y + 1)}) {
      if (!floorplan.contains(tile) || nearest[floorplan.tileIndex(tile)] >= 0) continue;
      nearest[floorplan.tileIndex(tile)] = nearest[floorplan.tileIndex(Point::at(x, y))];
      wave.push_back(tile);
    }
  }
  return nearest;
}

Fences::Fences(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan)
    : netlist_(netlist), graph_(graph), floorplan_(floorplan) {
  for (const BlockId element : graph.elements()) {
    const uint64_t regions = graph[element].regions;
    if (regions == 0 || areas_.contains(regions)) continue;
    if ((areas_[regions] = survey(regions)).room > 0) continue;
    const Block& block = graph[element];
    Diagnostic error(Code::DoesNotFit, ruleLoc(element),
                     "its regions and the obstacles leave no logic tile for ",
                     quote(blockName(netlist, block)));
    for (uint64_t others = regions & (regions - 1); others != 0; others &= others - 1) {
      error.note(netlist.constraints.regions[std::countr_zero(others)].shape.loc,
                 "it, or equal logic that was merged with it, is also bound here");
    }
    if (blockLoc(netlist, block).valid())
      error.note(blockLoc(netlist, block), "the cell is made here");
    error.raise();
  }
}

Fences::Area Fences::survey(uint64_t regions) const {
  std::vector<Point> open;
  for (const Site& site : floorplan_.sites) {
    if (site.type == kClusterSites &&
        netlist_.constraints.allow(regions, {site.tile.x, site.tile.y}))
      open.push_back(site.tile);
  }
  Area area{.room = open.size()};
  if (open.empty()) return area;
  for (const int index : nearestOf(open, floorplan_)) area.nearest.push_back(open[index]);
  return area;
}

Point Fences::nearest(BlockId block, Point tile) const {
  if (const std::optional<PadPin>& pin = graph_.constraintsOf(block).pin)
    return Point::at(static_cast<int>(pin->tile.x), static_cast<int>(pin->tile.y));
  return areas_.at(graph_[block].regions).nearest[floorplan_.tileIndex(tile)];
}

bool Fences::allows(BlockId block, Point tile) const {
  return !binds(block) || nearest(block, tile) == tile;
}

SourceLoc Fences::ruleLoc(BlockId element) const {
  return netlist_.constraints.regions[std::countr_zero(graph_[element].regions)].shape.loc;
}

}  // namespace fabc::place
