// The cells of a grid layout, numbered for the routers.
#pragma once

#include <span>

#include "compiler/ir/problems/layout_trees.h"

namespace fabc {

using GridCell = uint32_t;
/// Each cell is next to the one before it, or above or below it.
using CellPath = std::vector<GridCell>;

/// A ring of blocked cells surrounds each layer, so that no step needs a test for the edge.
class CellGrid {
 public:
  enum class Step : uint8_t { Via, Across, Along };

  /// Refuses a grid whose cells would not fit in memory.
  explicit CellGrid(const Layout& layout);

  const Layout& layout() const { return layout_; }
  size_t size() const { return blocked_.size(); }
  /// Whether an obstacle or the ring covers the cell.
  bool isBlocked(GridCell cell) const { return blocked_[cell]; }

  GridCell cellAt(Vertex at, int layer) const {
    return static_cast<GridCell>(layer * layerStride_ + (at.y + 1) * rowStride_ + at.x + 1);
  }
  Vertex placeOf(GridCell cell) const {
    return {int64_t{cell % rowStride_} - 1, int64_t{cell % layerStride_ / rowStride_} - 1};
  }
  int layerOf(GridCell cell) const { return static_cast<int>(cell / layerStride_); }

  /// Calls `visit(neighbour, step)`: left, right, down, up, the layer below, the layer above.
  template <class Visit>
  void forNeighbours(GridCell cell, Visit visit) const {
    visit(cell - 1, Step::Across);
    visit(cell + 1, Step::Across);
    visit(cell - rowStride_, Step::Along);
    visit(cell + rowStride_, Step::Along);
    if (cell >= layerStride_) visit(cell - layerStride_, Step::Via);
    if (cell < topLayer_) visit(cell + layerStride_, Step::Via);
  }

  std::vector<GridCell> cellsOf(std::span<const Terminal2D> terminals) const;
  /// A cell may be listed more than once.
  std::vector<GridCell> cellsOf(const NetTree& tree) const;
  NetTree treeOf(std::span<const CellPath> paths) const;

  /// Fails, and names the terminal, if obstacles and other nets' terminals alone keep `target`
  /// from every origin.
  void requireWayTo(const LayoutNet& net, const Terminal2D& target) const;

 private:
  /// Marks all that can be reached from `cells` as closed, and counts it.
  size_t flood(std::vector<GridCell> cells, std::vector<bool>& closed) const;

  const Layout& layout_;
  uint32_t rowStride_;
  uint32_t layerStride_;
  GridCell topLayer_;  // its first cell
  std::vector<bool> blocked_;
};

}  // namespace fabc
