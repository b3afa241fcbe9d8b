// How far a wire can run in a plane.
#pragma once

#include "compiler/geometry/plane_geometry.h"
#include "compiler/support/id.h"

namespace fabc {

using ObstacleId = Id<struct ObstacleTag>;

/// Each obstacle is an open set, so a ray may follow an edge, even between two that touch. They
/// may overlap. A query takes O(log^2 n).
class ObstacleIndex {
 public:
  struct Hit {
    int64_t position;  // along the ray's axis, or `kFar` either way
    ObstacleId obstacle;
  };

  explicit ObstacleIndex(std::span<const Shape> obstacles);

  bool isInside(Vertex point) const;
  /// Where a ray from a point that is not inside an obstacle first enters one. `sign` is 1 or -1.
  Hit shoot(Vertex from, int axis, int sign) const;
  /// The longest free line through the point that stays in `box`.
  LineSet::Line lineThrough(Vertex point, int axis, const PlaneBox& box) const;
  /// Whether a horizontal or vertical wire meets no obstacle. `from` must not be inside one.
  bool isFree(Vertex from, Vertex to) const;

  /// The convex corners that no obstacle buries: the only places where a short path must turn.
  std::span<const Vertex> corners() const { return corners_; }
  std::span<const Vertex> cornersOf(ObstacleId obstacle) const { return ownCorners_[obstacle]; }
  bool isCorner(Vertex point) const;
  /// The bounding box of the obstacles. It is empty if no obstacle has an area.
  const PlaneBox& bounds() const { return bounds_; }
  /// The length of all the obstacles' outlines together.
  double perimeter() const { return perimeter_; }

 private:
  /// An edge that stops the rays of one direction. Levels are doubled, so that an end may be open.
  struct Wall {
    Hit hit;  // with its position negated for rays that go left or down
    int64_t low;
    int64_t end;
  };

  /// A segment tree over the levels. Each node lists the walls that span it, nearest first.
  class Walls {
   public:
    void build(std::vector<Wall> walls);
    /// Calls `visit(before, rest)` for each list at `level`, cut at `position`.
    template <class Visit>
    void stab(int64_t level, int64_t position, Visit visit) const;

   private:
    using Slab = Id<struct SlabTag>;

    std::vector<int64_t> cuts_;
    IdLists<Slab, Hit> lists_;
  };

  static size_t direction(int axis, int sign) { return 2 * axis + (sign > 0 ? 1 : 0); }

  std::array<Walls, 4> walls_;
  std::vector<Vertex> corners_;  // sorted
  IdLists<ObstacleId, Vertex> ownCorners_;
  PlaneBox bounds_;
  double perimeter_ = 0;
};

}  // namespace fabc
