#include "compiler/fabric/generate/channels.h"

#include <algorithm>

namespace fabc {

Channels::Channels(const RoutingSpec& routing, Device& device)
    : routing_(routing),
      floorplan_(device.floorplan),
      nodes_(device.nodes),
      twisted_(routing.isTileable()),
      lanes_(dealLanes(routing, device.channelWidth / 2)) {
  if (twisted_) twistLanes();
  wires_.resize(floorplan_.tileCount() * kHeadings.size() * lanes_.size());
  // Ids follow the tiles, so that a search touches neighbouring memory.
  for (int y = 0; y < floorplan_.height; ++y) {
    for (int x = 0; x < floorplan_.width; ++x) {
      for (const Heading heading : kHeadings) {
        const Point piece = Point::at(x, y);
        if (!exists(heading, piece) && !isStub(heading, piece)) continue;
        for (size_t lane = 0; lane < lanes_.size(); ++lane) {
          if (startsWire(lane, heading, piece)) layWire(lane, heading, piece);
        }
      }
    }
  }
  device.wireCount = static_cast<uint32_t>(device.nodes.size());
  device.wireClasses = static_cast<int>(segmentOfClass().size());
}

/// A group takes the place of the first lane that was dealt to it, so the kinds stay interleaved.
void Channels::twistLanes() {
  const auto segments = static_cast<int>(routing_.segments.size());
  std::vector<int> dealt(segments, 0);
  for (const Lane& lane : lanes_) ++dealt[lane.segment];
  for (const Lane& lane : lanes_) {
    const int full = routing_.segments[lane.segment].length;
    if (lane.stagger % full != 0) continue;
    const int length = std::min(full, dealt[lane.segment] - lane.stagger);
    for (int position = 0; position < length; ++position)
      twists_.push_back({lane.segment + (length < full ? segments : 0), position, length});
  }
}

std::vector<SegmentSpec> Channels::segmentOfClass() const {
  size_t kinds = routing_.segments.size();
  for (const Twist& twist : twists_) kinds = std::max<size_t>(kinds, twist.kind + 1);
  std::vector<SegmentSpec> segments;
  for (size_t kind = 0; kind < kinds; ++kind) {
    segments.insert(segments.end(), kHeadings.size(),
                    routing_.segments[kind % routing_.segments.size()]);
  }
  return segments;
}

bool Channels::exists(Heading heading, Point piece) const {
  const int firstX = isHorizontal(heading) ? 1 : 0;
  // An obstacle takes the channels inside it, and leaves those along its edge.
  if (floorplan_.isHole(piece) &&
      floorplan_.isHole(Point::at(piece.x + 1 - firstX, piece.y + firstX)))
    return false;
  return piece.x >= firstX && piece.y >= 1 - firstX && piece.x < floorplan_.width - 1 &&
         piece.y < floorplan_.height - 1;
}

size_t Channels::slot(Heading heading, Point piece) const {
  return (floorplan_.tileIndex(piece) * kHeadings.size() + static_cast<size_t>(heading)) *
         lanes_.size();
}

std::span<const NodeId> Channels::wires(Heading heading, Point piece) const {
  if (!exists(heading, piece) && !isStub(heading, piece)) return {};
  return {wires_.data() + slot(heading, piece), lanes_.size()};
}

void Channels::findStarting(Heading heading, Point piece, std::vector<NodeId>& starting) const {
  starting.clear();
  for (const NodeId wire : wires(heading, piece)) {
    if (nodes_[wire].from == piece) starting.push_back(wire);
  }
}

bool Channels::startsWire(size_t lane, Heading heading, Point piece) const {
  if (twisted_) return twists_[lane].position == 0 || !exists(heading, piece);
  const Point behind = advanced(piece, reversed(heading));
  if (!exists(heading, behind)) return true;
  // Both tracks of a lane break at the same switch boxes, along diagonals of the grid.
  const int box = std::min(piece.x + piece.y, behind.x + behind.y);
  return (box + lanes_[lane].stagger) % routing_.segments[lanes_[lane].segment].length == 0;
}

void Channels::layWire(size_t lane, Heading heading, Point start) {
  const int kind = twisted_ ? twists_[lane].kind : lanes_[lane].segment;
  const size_t wireClass = kind * kHeadings.size() + static_cast<size_t>(heading);
  const NodeId id = nodes_.add({.from = start, .wireClass = static_cast<uint16_t>(wireClass)});
  Node& wire = nodes_[id];
  Point piece = start;
  do {
    wires_[slot(heading, piece) + lane] = id;
    wire.to = piece;
    ++wire.length;
    piece = advanced(piece, heading);
    if (twisted_) lane = (lane + 1) % lanes_.size();
  } while (exists(heading, piece) && !startsWire(lane, heading, piece));
  if (isStub(heading, start)) --wire.length;
}

}  // namespace fabc
