// Points, boxes and lines of a plane. Axis 0 is x, and axis 1 is y.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <tuple>

#include "compiler/ir/shape.h"

namespace fabc {

/// More than any coordinate or length, and small enough to be added to itself.
constexpr int64_t kFar = int64_t{1} << 61;

inline int64_t along(Vertex point, int axis) { return axis == 0 ? point.x : point.y; }
inline int64_t across(Vertex point, int axis) { return along(point, 1 - axis); }
inline Vertex vertexOn(int axis, int64_t position, int64_t level) {
  return axis == 0 ? Vertex{position, level} : Vertex{level, position};
}
inline int64_t manhattan(Vertex a, Vertex b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

struct ByXThenY {
  bool operator()(Vertex a, Vertex b) const { return a.x != b.x ? a.x < b.x : a.y < b.y; }
};

/// Sorts the points, and drops repeats.
void makeSorted(std::vector<Vertex>& points);

struct PlaneBox {
  Vertex low{kFar, kFar};
  Vertex high{-kFar, -kFar};

  static PlaneBox around(std::span<const Vertex> points);
  void add(Vertex point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  bool holds(Vertex point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  PlaneBox grown(int64_t margin) const {
    return {{low.x - margin, low.y - margin}, {high.x + margin, high.y + margin}};
  }
  int64_t halfPerimeter() const { return manhattan(low, high); }
};

/// Corners, each level with the one before it or straight above or below it.
using Polyline = std::vector<Vertex>;

int64_t lengthOf(const Polyline& line);

/// Horizontal and vertical segments, which may be single points.
class LineSet {
 public:
  struct Line {
    int64_t level;
    int64_t low;
    int64_t high;

    bool operator<(const Line& other) const {
      return std::tie(level, low, high) < std::tie(other.level, other.low, other.high);
    }
  };

  void add(int axis, Line line) { lines_[axis].push_back(line); }
  void add(const Polyline& path);
  /// Makes sure that two lines meet there.
  void addCrossing(Vertex point);
  /// Sorts the lines, and joins those that overlap or touch.
  void merge();

  const std::vector<Line>& lines(int axis) const { return lines_[axis]; }
  /// Whether one of the merged lines runs through both points.
  bool covers(Vertex a, Vertex b) const;

 private:
  std::array<std::vector<Line>, 2> lines_;
};

}  // namespace fabc
