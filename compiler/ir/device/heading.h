// The four directions on a floorplan.
#pragma once

#include <array>

#include "compiler/ir/device/floorplan.h"

namespace fabc {

enum class Heading : uint8_t { East, North, West, South };

constexpr std::array kHeadings{Heading::East, Heading::North, Heading::West, Heading::South};

inline bool isHorizontal(Heading heading) {
  return heading == Heading::East || heading == Heading::West;
}
inline Heading reversed(Heading heading) { return kHeadings[(static_cast<int>(heading) + 2) % 4]; }

/// The next tile or piece of channel in that direction.
inline Point advanced(Point from, Heading heading) {
  constexpr std::array kStepX{1, 0, -1, 0};
  constexpr std::array kStepY{0, 1, 0, -1};
  const auto index = static_cast<size_t>(heading);
  return Point::at(from.x + kStepX[index], from.y + kStepY[index]);
}

}  // namespace fabc
