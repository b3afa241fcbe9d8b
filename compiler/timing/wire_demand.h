// A map of the wire that a placement will need, for use before routing.
#pragma once

#include "compiler/ir/device/floorplan.h"

namespace fabc {

/// Each net's wire is spread evenly over its bounding box (Spindler and Johannes, RUDY, 2007).
class WireDemand {
 public:
  explicit WireDemand(const Floorplan& floorplan)
      : floorplan_(floorplan), corners_(floorplan.tileCount(), 0) {}

  void add(Point low, Point high, double wire);
  /// Tiles of wire wanted over each tile.
  std::vector<double> byTile() const;

 private:
  const Floorplan& floorplan_;
  std::vector<double> corners_;  // the differences in both directions
};

/// The mean that a wire sees, which weighs the busy parts most and ignores the empty ones.
double typicalDemand(std::span<const double> byTile);

}  // namespace fabc
