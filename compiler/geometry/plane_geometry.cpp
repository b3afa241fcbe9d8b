#include "compiler/geometry/plane_geometry.h"

namespace fabc {
namespace {

std::pair<int, LineSet::Line> lineBetween(Vertex a, Vertex b) {
  const int axis = a.y == b.y ? 0 : 1;
  return {axis,
          {across(a, axis), std::min(along(a, axis), along(b, axis)),
           std::max(along(a, axis), along(b, axis))}};
}

}  // namespace

void makeSorted(std::vector<Vertex>& points) {
  std::sort(points.begin(), points.end(), ByXThenY());
  points.erase(std::unique(points.begin(), points.end()), points.end());
}

PlaneBox PlaneBox::around(std::span<const Vertex> points) {
  PlaneBox box;
  for (const Vertex point : points) box.add(point);
  return box;
}

int64_t lengthOf(const Polyline& line) {
  int64_t length = 0;
  for (size_t i = 1; i < line.size(); ++i) length += manhattan(line[i - 1], line[i]);
  return length;
}

void LineSet::add(const Polyline& path) {
  for (size_t i = 1; i < path.size(); ++i) {
    const auto [axis, line] = lineBetween(path[i - 1], path[i]);
    add(axis, line);
    addCrossing(path[i]);
  }
  addCrossing(path[0]);
}

void LineSet::addCrossing(Vertex point) {
  for (const int axis : {0, 1})
    add(axis, {across(point, axis), along(point, axis), along(point, axis)});
}

void LineSet::merge() {
  for (std::vector<Line>& lines : lines_) {
    std::sort(lines.begin(), lines.end());
    size_t kept = 0;
    for (const Line& line : lines) {
      if (kept > 0 && lines[kept - 1].level == line.level && lines[kept - 1].high >= line.low)
        lines[kept - 1].high = std::max(lines[kept - 1].high, line.high);
      else
        lines[kept++] = line;
    }
    lines.resize(kept);
  }
}

bool LineSet::covers(Vertex a, Vertex b) const {
  const auto [axis, wanted] = lineBetween(a, b);
  const std::vector<Line>& lines = lines_[axis];
  const auto after =
      std::upper_bound(lines.begin(), lines.end(), Line{wanted.level, wanted.low, kFar});
  return after != lines.begin() && after[-1].level == wanted.level && after[-1].high >= wanted.high;
}

}  // namespace fabc
