// What every generator builds its routing graph from.
#pragma once

#include <array>

#include "compiler/ir/device/device.h"

namespace fabc {

enum class Heading : uint8_t { East, North, West, South };

constexpr std::array kHeadings{Heading::East, Heading::North, Heading::West, Heading::South};

inline bool isHorizontal(Heading heading) {
  return heading == Heading::East || heading == Heading::West;
}
inline Heading reversed(Heading heading) { return kHeadings[(static_cast<int>(heading) + 2) % 4]; }

/// The next tile or piece that way.
Point advanced(Point from, Heading heading);

/// A pair of tracks, one each way.
struct Lane {
  int segment;
  int stagger;
};

/// Each lane goes to the segment furthest behind its share, which also interleaves the kinds.
std::vector<Lane> dealLanes(const RoutingSpec& routing, int count);

/// After the wires.
void addPins(Device& device);
/// From the fan-in.
void addFanout(Device& device);

}  // namespace fabc
