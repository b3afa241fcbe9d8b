#include "passes/route/grid/grid_router.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/geometry/large_array.h"
#include "compiler/support/diagnostics.h"
#include "passes/route/schedule.h"

namespace fabc::route {
namespace {

/// Enough to prefer a straight way among equals, which leaves more room than a staircase.
constexpr double kBendCost = 1.0 / 64;

/// The cost on an empty grid.
double leastCost(const CellGrid& grid, GridCell cell, const Terminal2D& target) {
  const Vertex at = grid.placeOf(cell);
  const int64_t dx = std::abs(at.x - target.at.x);
  const int64_t dy = std::abs(at.y - target.at.y);
  const int vias = std::abs(grid.layerOf(cell) - target.layer);
  return static_cast<double>(dx + dy + vias * grid.layout().viaCost);
}

}  // namespace

GridRouter::GridRouter(const CellGrid& grid, float perRival) : grid_(grid), perRival_(perRival) {
  reserveLargeArray(records_, grid.size());
  for (GridCell cell = 0; cell < grid.size(); ++cell)
    records_.push_back({.role = grid.isBlocked(cell) ? Role::Closed : Role::Free});
  for (const LayoutNet& net : grid.layout().nets)
    setRole(grid.cellsOf(net.terminals()), Role::Closed);
}

void GridRouter::setRole(std::span<const GridCell> cells, Role role) {
  for (const GridCell cell : cells) records_[cell].role = role;
}

void GridRouter::reroute(const LayoutNet& net, std::vector<CellPath>& paths, float sharing) {
  for (const CellPath& path : std::exchange(paths, {})) {
    for (size_t i = 0; i + 1 < path.size(); ++i) --records_[path[i]].occupancy;
  }
  setRole(grid_.cellsOf(net.targets), Role::Free);
  std::vector<GridCell> tree = grid_.cellsOf(net.origins);
  setRole(tree, Role::InTree);
  std::vector<std::pair<double, const Terminal2D*>> open;
  for (const Terminal2D& target : net.targets) open.emplace_back(HUGE_VAL, &target);
  for (size_t measured = 0; !open.empty(); open.pop_back()) {
    // The nearest target goes next.
    for (; measured < tree.size(); ++measured) {
      for (auto& [away, target] : open)
        away = std::min(away, leastCost(grid_, tree[measured], *target));
    }
    std::iter_swap(std::min_element(open.begin(), open.end()), open.end() - 1);
    if (open.back().first == 0) continue;
    const CellPath& path = paths.emplace_back(findPath(tree, *open.back().second, sharing));
    if (path.empty()) {
      grid_.requireWayTo(net, *open.back().second);
      fail(Code::Internal, net.loc, "the search missed a way");
    }
    for (const GridCell cell : std::span(path).first(path.size() - 1)) {
      ++records_[cell].occupancy;
      records_[cell].role = Role::InTree;
      tree.push_back(cell);
    }
  }
  setRole(tree, Role::Free);
  setRole(grid_.cellsOf(net.terminals()), Role::Closed);
}

void GridRouter::open(GridCell cell, GridCell previous, double cost, const Terminal2D& target) {
  // Without the bend that must come, the search would try every straight way first.
  const Vertex at = grid_.placeOf(cell);
  const double bend = at.x != target.at.x && at.y != target.at.y ? kBendCost : 0;
  heap_.push_back({cost + leastCost(grid_, cell, target) + bend, cost, cell, previous});
  std::push_heap(heap_.begin(), heap_.end());
}

CellPath GridRouter::findPath(std::span<const GridCell> tree, const Terminal2D& target,
                              float sharing) {
  const GridCell goal = grid_.cellAt(target.at, target.layer);
  heap_.clear();
  for (const GridCell cell : tree) open(cell, cell, 0, target);
  while (!heap_.empty() && records_[goal].previous == 0) {
    std::pop_heap(heap_.begin(), heap_.end());
    const Visit visit = heap_.back();
    heap_.pop_back();
    if (records_[visit.cell].previous != 0) continue;
    records_[visit.cell].previous = visit.previous;
    settled_.push_back(visit.cell);
    grid_.forNeighbours(visit.cell, [&](GridCell next, CellGrid::Step step) {
      const Record& record = records_[next];
      if (record.role != Role::Free || record.previous != 0) return;
      const bool turns =
          visit.previous != visit.cell && next - visit.cell != visit.cell - visit.previous;
      const double wire =
          step == CellGrid::Step::Via ? grid_.layout().viaCost : 1 + (turns ? kBendCost : 0);
      const float rivals =
          congestionCost(record.history, sharing, static_cast<int>(record.occupancy));
      open(next, visit.cell, visit.cost + wire + perRival_ * rivals, target);
    });
  }
  CellPath path;
  if (records_[goal].previous != 0) {
    for (path.push_back(goal); records_[path.back()].role != Role::InTree;)
      path.push_back(records_[path.back()].previous);
  }
  for (const GridCell cell : settled_) records_[cell].previous = 0;
  settled_.clear();
  return path;
}

}  // namespace fabc::route
