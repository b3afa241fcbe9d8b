// The router's A* estimate of the cost that is left to a target.
#pragma once

#include "compiler/timing/distances.h"

namespace fabc::route {

/// What is left to pay after a wire to reach a tile, by the wire's class and the offset from its
/// start. Measured on the device near its centre, and extended in a straight line beyond. The way
/// round obstacles comes on top.
class Lookahead {
 public:
  explicit Lookahead(const Device& device);

  float delayPerTile() const { return delayPerTile_; }
  float meanWireLength() const { return meanWireLength_; }

  WayCost after(const Node& wire, Point target) const {
    const int dx = target.x - wire.from.x;
    const int dy = target.y - wire.from.y;
    const int nearX = std::min(std::max(dx, -radius_), radius_);
    const int nearY = std::min(std::max(dy, -radius_), radius_);
    const auto beyond = static_cast<float>(std::abs(dx - nearX) + std::abs(dy - nearY) +
                                           detours_.between(wire.to, target));
    const WayCost near = table_[slot(wire.wireClass, nearX, nearY)];
    return {near.delay + beyond * delayPerTile_, near.tiles + beyond};
  }

 private:
  size_t slot(int wireClass, int dx, int dy) const {
    return (wireClass * side_ + dy + radius_) * side_ + dx + radius_;
  }
  void fillGaps(int wireClass);

  Detours detours_;
  int radius_;
  int side_;
  float delayPerTile_ = 0;
  float meanWireLength_ = 0;
  std::vector<WayCost> table_;
};

}  // namespace fabc::route
