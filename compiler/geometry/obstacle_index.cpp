#include "compiler/geometry/obstacle_index.h"

namespace fabc {
namespace {

int signOf(int64_t value) { return value > 0 ? 1 : (value < 0 ? -1 : 0); }

/// 1 for a turn to the left at a corner, -1 to the right, and 0 for none.
int turnAt(const std::vector<Vertex>& outline, size_t corner) {
  const Vertex a = outline[(corner + outline.size() - 1) % outline.size()];
  const Vertex b = outline[corner];
  const Vertex c = outline[(corner + 1) % outline.size()];
  return signOf(b.x - a.x) * signOf(c.y - b.y) - signOf(b.y - a.y) * signOf(c.x - b.x);
}

/// The true corners, with the inside on the left. A rectangle with no area has none.
std::vector<Vertex> outlineOf(const Shape& shape) {
  std::vector<Vertex> outline;
  int turns = 0;
  for (size_t i = 0; i < shape.corners.size(); ++i) {
    const int turn = turnAt(shape.corners, i);
    if (turn != 0) outline.push_back(shape.corners[i]);
    turns += turn;
  }
  if (turns < 0) std::reverse(outline.begin(), outline.end());
  return outline;
}

}  // namespace

void ObstacleIndex::Walls::build(std::vector<Wall> walls) {
  std::ranges::stable_sort(walls, {}, [](const Wall& wall) { return wall.hit.position; });
  for (const Wall& wall : walls) cuts_.insert(cuts_.end(), {wall.low, wall.end});
  std::sort(cuts_.begin(), cuts_.end());
  cuts_.erase(std::unique(cuts_.begin(), cuts_.end()), cuts_.end());
  const auto leafAt = [&](int64_t level) {
    return cuts_.size() + (std::lower_bound(cuts_.begin(), cuts_.end(), level) - cuts_.begin());
  };
  lists_ = IdLists<Slab, Hit>::gather(2 * cuts_.size(), [&](auto emit) {
    for (const Wall& wall : walls) {
      for (size_t low = leafAt(wall.low), end = leafAt(wall.end); low < end; low /= 2, end /= 2) {
        if (low % 2 == 1) emit(Slab(low++), wall.hit);
        if (end % 2 == 1) emit(Slab(--end), wall.hit);
      }
    }
  });
}

template <class Visit>
void ObstacleIndex::Walls::stab(int64_t level, int64_t position, Visit visit) const {
  const size_t after = std::upper_bound(cuts_.begin(), cuts_.end(), 2 * level) - cuts_.begin();
  if (after == 0) return;
  for (size_t slab = cuts_.size() + after - 1; slab > 0; slab /= 2) {
    const std::span<const Hit> hits = lists_[Slab(slab)];
    const size_t cut = std::ranges::lower_bound(hits, position, {}, &Hit::position) - hits.begin();
    visit(hits.first(cut), hits.subspan(cut));
  }
}

ObstacleIndex::ObstacleIndex(std::span<const Shape> obstacles) {
  std::vector<std::vector<Vertex>> outlines;
  std::array<std::vector<Wall>, 4> walls;
  for (const Shape& shape : obstacles) {
    const ObstacleId id(outlines.size());
    const std::vector<Vertex>& outline = outlines.emplace_back(outlineOf(shape));
    for (size_t i = 0; i < outline.size(); ++i) {
      size_t low = i;
      size_t high = (i + 1) % outline.size();
      const Vertex from = outline[low];
      const Vertex to = outline[high];
      const int axis = from.x == to.x ? 0 : 1;
      const int sign = axis == 0 ? signOf(from.y - to.y) : signOf(to.x - from.x);
      if (across(from, axis) > across(to, axis)) std::swap(low, high);
      // A ray slips past a convex corner, but at a concave one it runs into the obstacle.
      walls[direction(axis, sign)].push_back(
          {{sign * along(from, axis), id},
           2 * across(outline[low], axis) + (turnAt(outline, low) > 0 ? 1 : 0),
           2 * across(outline[high], axis) + (turnAt(outline, high) > 0 ? 0 : 1)});
      bounds_.add(from);
      perimeter_ += static_cast<double>(manhattan(from, to));
    }
  }
  for (size_t i = 0; i < walls.size(); ++i) walls_[i].build(std::move(walls[i]));
  for (const std::vector<Vertex>& outline : outlines) {
    for (size_t i = 0; i < outline.size(); ++i) {
      if (turnAt(outline, i) > 0 && !isInside(outline[i])) ownCorners_.push(outline[i]);
    }
    ownCorners_.endList();
  }
  corners_.assign(ownCorners_.items().begin(), ownCorners_.items().end());
  makeSorted(corners_);
}

bool ObstacleIndex::isInside(Vertex point) const {
  // Coming from the far left, count the obstacles entered and those left again.
  ptrdiff_t depth = 0;
  walls_[direction(0, 1)].stab(point.y, point.x,
                               [&](auto before, auto) { depth += std::ssize(before); });
  walls_[direction(0, -1)].stab(point.y, -point.x,
                                [&](auto, auto rest) { depth -= std::ssize(rest); });
  return depth > 0;
}

ObstacleIndex::Hit ObstacleIndex::shoot(Vertex from, int axis, int sign) const {
  Hit first{kFar, {}};
  walls_[direction(axis, sign)].stab(across(from, axis), sign * along(from, axis),
                                     [&](auto, auto rest) {
                                       if (!rest.empty() && rest[0].position < first.position)
                                         first = rest[0];
                                     });
  return {sign * first.position, first.obstacle};
}

LineSet::Line ObstacleIndex::lineThrough(Vertex point, int axis, const PlaneBox& box) const {
  return {across(point, axis), std::max(shoot(point, axis, -1).position, along(box.low, axis)),
          std::min(shoot(point, axis, 1).position, along(box.high, axis))};
}

bool ObstacleIndex::isFree(Vertex from, Vertex to) const {
  const int axis = from.y == to.y ? 0 : 1;
  const int sign = along(to, axis) < along(from, axis) ? -1 : 1;
  return sign * shoot(from, axis, sign).position >= sign * along(to, axis);
}

bool ObstacleIndex::isCorner(Vertex point) const {
  return std::binary_search(corners_.begin(), corners_.end(), point, ByXThenY());
}

}  // namespace fabc
