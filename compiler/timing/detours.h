// Estimates how far wires must go round the holes in a floorplan.
#pragma once

#include <algorithm>

#include "compiler/ir/device/floorplan.h"

namespace fabc {

/// The length that the holes between two tiles add to their distance. It never overstates: it is
/// the longest way round any one straight wall of empty tiles.
class Detours {
 public:
  explicit Detours(const Floorplan& floorplan);

  int between(Point a, Point b) const {
    int longest = 0;
    for (const Wall& wall : walls_) {
      const auto [near, far] = wall.upright ? std::minmax(a.x, b.x) : std::minmax(a.y, b.y);
      const auto [low, high] = wall.upright ? std::minmax(a.y, b.y) : std::minmax(a.x, b.x);
      if (near < wall.last && far > wall.first)
        longest = std::max(longest, 2 * std::min(low - wall.low, wall.high - high));
    }
    return longest;
  }

 private:
  /// Neighbouring columns, or rows, `first` to `last`, each empty from `low` to `high`.
  struct Wall {
    bool upright;
    int first;
    int last;
    int low;
    int high;
  };

  void findWalls(const Floorplan& floorplan, bool upright);

  std::vector<Wall> walls_;
};

}  // namespace fabc
