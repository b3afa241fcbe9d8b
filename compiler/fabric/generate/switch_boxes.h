// The switches between the wires of an island fabric.
#pragma once

#include "compiler/fabric/generate/channels.h"

namespace fabc {

/// Which of `count` starting wires the `index`-th arriving wire drives.
inline size_t switchTarget(SwitchBox box, Heading from, Heading to, size_t index, size_t count) {
  index %= count;
  if (from == to || box == SwitchBox::Disjoint) return index;
  const auto is = [&](Heading a, Heading b) {
    return (from == a && to == b) || (from == reversed(b) && to == reversed(a));
  };
  const bool leftAndTop = is(Heading::East, Heading::North);
  const bool rightAndBottom = is(Heading::West, Heading::South);
  if (box == SwitchBox::Universal) return leftAndTop || rightAndBottom ? count - 1 - index : index;
  if (leftAndTop) return (count - index) % count;
  if (rightAndBottom) return (3 * count - 2 - index) % count;
  return (index + (isHorizontal(from) ? count - 1 : 1)) % count;
}

/// Switch box (x, y) is at the top right corner of tile (x, y). `emit(node, input)` takes each
/// switch.
class SwitchBoxes {
 public:
  SwitchBoxes(const RoutingSpec& routing, const Channels& channels)
      : routing_(routing), channels_(channels) {}

  template <class Emit>
  void connect(const Floorplan& plan, Emit& emit) {
    for (int y = 0; y + 1 < plan.height; ++y) {
      for (int x = 0; x + 1 < plan.width; ++x) connectBox(Point::at(x, y), emit);
    }
  }

 private:
  static Point leaving(Point box, Heading heading) {
    return heading == Heading::East || heading == Heading::North ? advanced(box, heading) : box;
  }
  static Point arriving(Point box, Heading heading) { return leaving(box, reversed(heading)); }

  template <class Emit>
  void connectBox(Point box, Emit& emit) {
    for (const Heading to : kHeadings) {
      if (!channels_.exists(to, leaving(box, to))) continue;
      channels_.findStarting(to, leaving(box, to), starting_);
      if (starting_.empty()) continue;
      for (const Heading from : kHeadings) {
        if (from != reversed(to)) connectTurn(box, from, to, emit);
      }
      if (channels_.isStub(to, arriving(box, to))) connectStub(box, to, emit);
    }
  }

  template <class Emit>
  void connectTurn(Point box, Heading from, Heading to, Emit& emit) {
    size_t index = 0;
    const auto drive = [&](NodeId wire) {
      emit(starting_[switchTarget(routing_.switchBox, from, to, index++, starting_.size())], wire);
    };
    const Point piece = arriving(box, from);
    const std::span<const NodeId> wires = channels_.wires(from, piece);
    for (size_t lane = 0; lane < wires.size(); ++lane) {
      if (channels_.ends(lane, wires[lane], piece)) drive(wires[lane]);
    }
    if (from == to) return;
    // The phase moves the missing switches about, so that no wire loses all of its turns. In
    // version 2 the wires move instead.
    constexpr int kPhaseStep = 37;
    const int diagonal = routing_.isTileable() ? 0 : box.x + box.y;
    double credit = (diagonal * 4 + static_cast<int>(to)) * kPhaseStep % 100;
    for (size_t lane = 0; lane < wires.size(); ++lane) {
      if (channels_.ends(lane, wires[lane], piece)) continue;
      credit += routing_.passingTurns;
      if (credit < 100) continue;
      credit -= 100;
      drive(wires[lane]);
    }
  }

  /// Each wire that reaches the box, the ones that the edge cuts among them, drives one of the
  /// stub's.
  template <class Emit>
  void connectStub(Point box, Heading to, Emit& emit) const {
    const std::span<const NodeId> stub = channels_.wires(to, arriving(box, to));
    for (const Heading from : kHeadings) {
      if (!channels_.exists(from, arriving(box, from))) continue;
      const std::span<const NodeId> wires = channels_.wires(from, arriving(box, from));
      for (size_t lane = 0; lane < wires.size(); ++lane) {
        const Heading way = from == reversed(to) ? to : from;
        emit(stub[switchTarget(routing_.switchBox, way, to, lane, stub.size())], wires[lane]);
      }
    }
  }

  const RoutingSpec& routing_;
  const Channels& channels_;
  std::vector<NodeId> starting_;
};

}  // namespace fabc
