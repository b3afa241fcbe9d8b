#include "passes/route/lookahead.h"

#include <limits>

namespace fabc::route {
namespace {

constexpr float kUnknown = std::numeric_limits<float>::infinity();

std::vector<int> fullLengths(const Device& device) {
  std::vector<int> lengths(device.wireClasses, 0);
  for (const NodeId wire : IdRange<NodeId>(0, device.wireCount)) {
    int& length = lengths[device.nodes[wire].wireClass];
    length = std::max<int>(length, device.nodes[wire].length);
  }
  return lengths;
}

}  // namespace

Lookahead::Lookahead(const Device& device) : detours_(device.floorplan) {
  const std::vector<int> lengths = fullLengths(device);
  radius_ = std::min(2 * *std::max_element(lengths.begin(), lengths.end()) + 4, 40);
  size_t tiles = 0;
  size_t wires = 0;
  for (const Node& node : device.nodes) {
    tiles += node.length;
    wires += node.length > 0 ? 1 : 0;
  }
  meanWireLength_ = static_cast<float>(tiles) / static_cast<float>(wires);
  side_ = 2 * radius_ + 1;
  table_.assign(static_cast<size_t>(device.wireClasses) * side_ * side_, {kUnknown, kUnknown});
  const Survey survey = surveyDevice(device, radius_);
  delayPerTile_ = survey.delayPerTile;
  for (const auto& [id, way] : survey.ways) {
    const Node& wire = device.nodes[id];
    // One that an edge cuts short would mislead about the rest of its class.
    if (!device.isWire(id) || wire.length < lengths[wire.wireClass]) continue;
    WayCost& entry =
        table_[slot(wire.wireClass, survey.target.x - wire.from.x, survey.target.y - wire.from.y)];
    const float detour =
        std::min(static_cast<float>(detours_.between(wire.to, survey.target)), way.tiles);
    entry = {std::min(entry.delay, std::max(way.delay - detour * delayPerTile_, 0.0F)),
             std::min(entry.tiles, way.tiles - detour)};
  }
  for (int wireClass = 0; wireClass < device.wireClasses; ++wireClass) fillGaps(wireClass);
}

/// Offsets that no wire was seen at take one tile more than their neighbour nearer the centre.
void Lookahead::fillGaps(int wireClass) {
  const auto sign = [](int value) { return value > 0 ? 1 : -1; };
  const auto outwards = [](int step) { return step % 2 == 0 ? -step / 2 : (step + 1) / 2; };
  for (int row = 0; row < side_; ++row) {
    for (int column = 0; column < side_; ++column) {
      const int dx = outwards(column);
      const int dy = outwards(row);
      WayCost& entry = table_[slot(wireClass, dx, dy)];
      if (entry.tiles != kUnknown) continue;
      if (dx == 0 && dy == 0) {
        entry = {};
        continue;
      }
      const WayCost nearer =
          table_[std::abs(dx) > std::abs(dy) ? slot(wireClass, dx - sign(dx), dy)
                                             : slot(wireClass, dx, dy - sign(dy))];
      entry = {nearer.delay + delayPerTile_, nearer.tiles + 1};
    }
  }
}

}  // namespace fabc::route
