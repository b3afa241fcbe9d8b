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
    : netlist_(netlist),
      graph_(graph),
      floorplan_(floorplan),
      typeOf_(graph.size(), kClusterSites) {
  for (const BlockId element : graph.elements()) addArea(element);
  for (const HardGroup& group : graph.hardGroups()) {
    for (const BlockId block : group.blocks) typeOf_[block] = hardSites(group.type);
    addArea(group.blocks[0]);
  }
}

void Fences::addArea(BlockId id) {
  const Block& block = graph_[id];
  if (block.regions == 0 || areas_.contains(keyOf(id))) return;
  if ((areas_[keyOf(id)] = survey(keyOf(id))).room > 0) return;
  Diagnostic error(Code::DoesNotFit, ruleLoc(id), "its regions and the obstacles leave no ",
                   block.isElement() ? "logic tile" : "block", " for ",
                   quote(blockName(netlist_, block)));
  for (uint64_t others = block.regions & (block.regions - 1); others != 0; others &= others - 1) {
    error.note(netlist_.constraints.regions[std::countr_zero(others)].shape.loc,
               "it, or equal logic that was merged with it, is also bound here");
  }
  if (blockLoc(netlist_, block).valid())
    error.note(blockLoc(netlist_, block), "the cell is made here");
  error.raise();
}

Fences::Area Fences::survey(AreaKey key) const {
  const auto [regions, type] = key;
  std::vector<Point> open;
  for (const Site& site : floorplan_.sites) {
    if (site.type == type && netlist_.constraints.allow(regions, {site.tile.x, site.tile.y}))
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
  return areas_.at(keyOf(block)).nearest[floorplan_.tileIndex(tile)];
}

bool Fences::allows(BlockId block, Point tile) const {
  return !binds(block) || nearest(block, tile) == tile;
}

SourceLoc Fences::ruleLoc(BlockId element) const {
  return netlist_.constraints.regions[std::countr_zero(graph_[element].regions)].shape.loc;
}

}  // namespace fabc::place
