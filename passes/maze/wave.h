// Lee's wave and retrace.
#pragma once

#include <map>
#include <queue>

#include "compiler/geometry/cell_grid.h"

namespace fabc::maze {

/// Labels each cell with its cost from the origins, and with the fewest bends at that cost. A path
/// that is found becomes an origin, and the wave goes on only where that lowers a label.
class Wave {
 public:
  explicit Wave(const CellGrid& grid);

  void close(std::span<const GridCell> cells);
  void open(std::span<const GridCell> cells);

  /// Forgets the last net. The cells must be open.
  void start(std::span<const GridCell> origins, std::span<const GridCell> targets);
  /// Spreads to the nearest target that is left, and retraces from it. With none, it is empty.
  CellPath nextPath();
  /// Adds the cells to the origins.
  void adopt(std::span<const GridCell> cells);

  bool isTarget(GridCell cell) const { return cells_[cell].isTarget; }
  bool isLabelled(GridCell cell) const { return cells_[cell].axes != 0; }
  uint32_t label(GridCell cell) const { return cells_[cell].label; }

 private:
  /// A way that arrives along another axis with more bends is never needed: turning here costs
  /// just one. So a cell keeps one count, and the axes along which it is reached.
  struct State {
    uint32_t label;  // 0 in a closed cell, which no wave can better
    uint32_t bends : 28;
    uint32_t axes : 2;
    uint32_t isQueued : 1;
    uint32_t isTarget : 1;
  };
  static_assert(sizeof(State) == 8);
  static constexpr State kOpen{UINT32_MAX, 0, 0, 0, 0};
  static constexpr State kClosed{0, 0, 0, 0, 0};

  using Front = std::vector<GridCell>;
  using Arrival = std::tuple<uint32_t, uint32_t, GridCell>;  // label, bends, target

  void clear();
  Front& frontAt(uint32_t label);
  void spread();
  void offer(GridCell cell, uint32_t label, uint32_t bends, uint32_t axes, Front& front);
  CellPath retrace(GridCell target) const;

  const CellGrid& grid_;
  uint32_t viaCost_;
  std::vector<State> cells_;
  std::map<uint32_t, Front> fronts_;  // by label
  std::map<uint32_t, Front>::node_type spare_;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> arrivals_;
  std::vector<GridCell> targets_;
  size_t targetsLeft_ = 0;
  /// The origins' bounding box and the highest label bound what must be cleared.
  Vertex low_;
  Vertex high_{-1, -1};
  uint32_t highest_ = 0;
};

}  // namespace fabc::maze
