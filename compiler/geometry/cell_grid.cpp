#include "compiler/geometry/cell_grid.h"

#include <algorithm>
#include <utility>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr int64_t kMostCells = int64_t{1} << 27;

}  // namespace

CellGrid::CellGrid(const Layout& layout)
    : layout_(layout),
      rowStride_(layout.size.x + 2),
      layerStride_(rowStride_ * (layout.size.y + 2)),
      topLayer_(layerStride_ * (layout.layers - 1)) {
  if (const int64_t cells = layout.size.x * layout.size.y * layout.layers; cells > kMostCells) {
    fail(Code::LimitExceeded, layout.loc, "grid ", quote(layout.name), " has ", cells,
         " cells, and at most ", kMostCells, " can be routed; a plane has no such limit");
  }
  std::vector<bool> common(layerStride_, true);
  for (int64_t y = 0; y < layout.size.y; ++y)
    std::fill_n(common.begin() + cellAt({0, y}, 0), layout.size.x, false);
  const auto cover = [&](size_t obstacle, std::vector<bool>& cells) {
    Shape shifted{.corners = layout.obstacles[obstacle].corners};
    for (Vertex& corner : shifted.corners) corner = {corner.x + 1, corner.y + 1};
    shifted.cover(cells, static_cast<int>(rowStride_));
  };
  for (size_t i = 0; i < layout.obstacles.size(); ++i) {
    if (!layout.obstacleLayers.contains(i)) cover(i, common);
  }
  for (int layer = 0; layer < layout.layers; ++layer) {
    std::vector<bool> cells = common;
    for (const auto& [obstacle, only] : layout.obstacleLayers) {
      if (only == layer) cover(obstacle, cells);
    }
    if (layer == 0)
      blocked_ = std::move(cells);
    else
      blocked_.insert(blocked_.end(), cells.begin(), cells.end());
  }
}

std::vector<GridCell> CellGrid::cellsOf(std::span<const Terminal2D> terminals) const {
  std::vector<GridCell> cells;
  for (const Terminal2D& terminal : terminals) cells.push_back(cellAt(terminal.at, terminal.layer));
  return cells;
}

std::vector<GridCell> CellGrid::cellsOf(const NetTree& tree) const {
  std::vector<GridCell> cells;
  for (const auto& [from, to, layer] : tree.segments) {
    const uint32_t stride = from.y == to.y ? 1 : rowStride_;
    for (GridCell cell = cellAt(from, layer); cell <= cellAt(to, layer); cell += stride)
      cells.push_back(cell);
  }
  for (const auto& [at, layer] : tree.vias)
    cells.insert(cells.end(), {cellAt(at, layer), cellAt(at, layer + 1)});
  return cells;
}

NetTree CellGrid::treeOf(std::span<const CellPath> paths) const {
  std::vector<TreeSegment> pieces;
  std::vector<TreeVia> vias;
  for (const CellPath& path : paths) {
    for (size_t i = 1; i < path.size(); ++i) {
      const auto [low, high] = std::minmax(path[i - 1], path[i]);
      if (high - low == layerStride_)
        vias.push_back({placeOf(low), layerOf(low)});
      else if (i > 1 && path[i] - path[i - 1] == path[i - 1] - path[i - 2])
        pieces.back().to = placeOf(path[i]);
      else
        pieces.push_back({placeOf(path[i - 1]), placeOf(path[i]), layerOf(low)});
    }
  }
  return NetTree::of(std::move(pieces), std::move(vias));
}

size_t CellGrid::flood(std::vector<GridCell> cells, std::vector<bool>& closed) const {
  size_t count = 0;
  for (const GridCell cell : cells) closed[cell] = true;
  while (!cells.empty()) {
    count += cells.size();
    for (const GridCell cell : std::exchange(cells, {})) {
      forNeighbours(cell, [&](GridCell next, Step) {
        if (!closed[next]) cells.push_back(next);
        closed[next] = true;
      });
    }
  }
  return count;
}

void CellGrid::requireWayTo(const LayoutNet& net, const Terminal2D& target) const {
  const GridCell goal = cellAt(target.at, target.layer);
  std::vector<bool> closed = blocked_;
  for (const bool withTerminals : {false, true}) {
    for (const LayoutNet& other : layout_.nets) {
      if (!withTerminals || &other == &net) continue;
      for (const GridCell cell : cellsOf(other.terminals())) closed[cell] = true;
    }
    std::vector<bool> reached = closed;
    const size_t aroundOrigins = flood(cellsOf(net.origins), reached);
    if (reached[goal]) continue;
    // Of the two sides of a wall, the smaller is the inside.
    const bool isOrigin = net.origins.size() == 1 && aroundOrigins < flood({goal}, reached);
    const Terminal2D& inside = isOrigin ? net.origins[0] : target;
    fail(Code::Unroutable, inside.loc, layout_.describe(net, inside), " is walled in",
         withTerminals ? ", with other nets' terminals in the wall" : "", ": no way leads to ",
         layout_.placeOf(isOrigin ? target : net.origins[0]));
  }
}

}  // namespace fabc
