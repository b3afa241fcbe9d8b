// Rips up and regrows single nets of a grid, at the prices of the round.
#pragma once

#include "compiler/geometry/cell_grid.h"

namespace fabc::route {

class GridRouter {
 public:
  /// `perRival` is what a unit of congestion costs, in cells of wire.
  GridRouter(const CellGrid& grid, float perRival);

  int occupancy(GridCell cell) const { return records_[cell].occupancy; }
  void addHistory(GridCell cell, float amount) { records_[cell].history += amount; }

  /// Each path runs from a target up to the tree before it. Its last cell is not its own.
  void reroute(const LayoutNet& net, std::vector<CellPath>& paths, float sharing);

 private:
  enum class Role : uint8_t { Free, Closed, InTree };

  struct Record {
    float history = 0;
    uint32_t occupancy = 0;
    /// The cell from which the current search reached this one, once it is settled.
    GridCell previous = 0;
    Role role = Role::Free;
  };

  struct Visit {
    double total;  // with the estimate of what is left
    double cost;
    GridCell cell;
    GridCell previous;

    /// Of two visits with equal totals, the one that has come furthest goes first.
    bool operator<(const Visit& other) const {
      return std::tie(other.total, cost, other.cell, other.previous) <
             std::tie(total, other.cost, cell, previous);
    }
  };

  void setRole(std::span<const GridCell> cells, Role role);
  /// The path is empty if there is no way.
  CellPath findPath(std::span<const GridCell> tree, const Terminal2D& target, float sharing);
  void open(GridCell cell, GridCell previous, double cost, const Terminal2D& target);

  const CellGrid& grid_;
  float perRival_;
  std::vector<Record> records_;
  std::vector<Visit> heap_;
  std::vector<GridCell> settled_;
};

}  // namespace fabc::route
