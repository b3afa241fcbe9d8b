#include "compiler/fabric/generate/channels.h"

namespace fabc {

Channels::Channels(const RoutingSpec& routing, Device& device)
    : routing_(routing),
      floorplan_(device.floorplan),
      lanes_(dealLanes(routing, device.channelWidth / 2)) {
  wires_.resize(floorplan_.tileCount() * kHeadings.size() * lanes_.size());
  // Ids follow the tiles, so that a search touches neighbouring memory.
  for (int y = 0; y < floorplan_.height; ++y) {
    for (int x = 0; x < floorplan_.width; ++x) {
      for (const Heading heading : kHeadings) {
        const Point piece = Point::at(x, y);
        if (!exists(heading, piece)) continue;
        for (size_t lane = 0; lane < lanes_.size(); ++lane) {
          if (startsWire(lanes_[lane], heading, piece)) layWire(lane, heading, piece, device);
        }
      }
    }
  }
  device.wireCount = static_cast<uint32_t>(device.nodes.size());
  device.wireClasses = static_cast<int>(routing.segments.size() * kHeadings.size());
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
  if (!exists(heading, piece)) return {};
  return {wires_.data() + slot(heading, piece), lanes_.size()};
}

bool Channels::startsWire(const Lane& lane, Heading heading, Point piece) const {
  const Point behind = advanced(piece, reversed(heading));
  if (!exists(heading, behind)) return true;
  // Both tracks of a lane break at the same switch boxes, along diagonals of the grid.
  const int box = std::min(piece.x + piece.y, behind.x + behind.y);
  return (box + lane.stagger) % routing_.segments[lane.segment].length == 0;
}

void Channels::layWire(size_t lane, Heading heading, Point start, Device& device) {
  const size_t wireClass = lanes_[lane].segment * kHeadings.size() + static_cast<size_t>(heading);
  const NodeId id =
      device.nodes.add({.from = start, .wireClass = static_cast<uint16_t>(wireClass)});
  Node& wire = device.nodes[id];
  Point piece = start;
  do {
    wires_[slot(heading, piece) + lane] = id;
    wire.to = piece;
    ++wire.length;
    piece = advanced(piece, heading);
  } while (exists(heading, piece) && !startsWire(lanes_[lane], heading, piece));
}

}  // namespace fabc
