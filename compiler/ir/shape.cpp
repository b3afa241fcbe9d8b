#include "compiler/ir/shape.h"

#include <algorithm>

#include "compiler/support/text.h"

namespace fabc {
namespace {

/// An edge, as its own bounding box.
struct Span {
  Vertex low;
  Vertex high;

  bool touches(const Span& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

Span edgeOf(const std::vector<Vertex>& corners, size_t index) {
  const Vertex a = corners[index];
  const Vertex b = corners[(index + 1) % corners.size()];
  return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
}

std::string spelled(Vertex vertex) { return concat('(', vertex.x, ", ", vertex.y, ')'); }

}  // namespace

Shape Shape::rectangle(Vertex a, Vertex b) { return {.corners = {a, {b.x, a.y}, b, {a.x, b.y}}}; }

std::pair<Vertex, Vertex> Shape::bounds() const {
  Vertex low = corners[0];
  Vertex high = low;
  for (const Vertex corner : corners) {
    low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
    high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
  }
  return {low, high};
}

Shape::Side Shape::sideOf(Vertex point) const {
  bool inside = false;
  for (size_t i = 0; i < corners.size(); ++i) {
    const Span edge = edgeOf(corners, i);
    if (edge.touches({point, point})) return Side::OnEdge;
    if (edge.low.x > point.x && edge.low.y <= point.y && point.y < edge.high.y) inside = !inside;
  }
  return inside ? Side::Inside : Side::Outside;
}

void Shape::cover(std::vector<bool>& cells, int width) const {
  const auto [low, high] = bounds();
  std::vector<int64_t> crossings;
  for (int64_t y = std::max<int64_t>(low.y, 0);
       y <= std::min(high.y, std::ssize(cells) / width - 1); ++y) {
    const auto fill = [&](int64_t first, int64_t last) {
      first = std::max<int64_t>(first, 0);
      last = std::min<int64_t>(last, width - 1);
      if (first <= last) std::fill_n(cells.begin() + y * width + first, last - first + 1, true);
    };
    crossings.clear();
    for (size_t i = 0; i < corners.size(); ++i) {
      const Span edge = edgeOf(corners, i);
      if (edge.low.y > y || edge.high.y < y) continue;
      fill(edge.low.x, edge.high.x);
      if (y < edge.high.y) crossings.push_back(edge.low.x);
    }
    std::sort(crossings.begin(), crossings.end());
    for (size_t i = 0; i + 1 < crossings.size(); i += 2) fill(crossings[i], crossings[i + 1]);
  }
}

std::string Shape::fault() const {
  const size_t count = corners.size();
  if (count < 4) return "it has fewer than four corners";
  for (size_t i = 0; i < count; ++i) {
    const Vertex a = corners[i];
    const Vertex b = corners[(i + 1) % count];
    if (a == b) return concat("it repeats the corner ", spelled(a));
    if (a.x != b.x && a.y != b.y)
      return concat("the edge from ", spelled(a), " to ", spelled(b), " is slanted");
  }
  for (size_t i = 0; i < count; ++i) {
    const Span edge = edgeOf(corners, i);
    for (size_t j = i + 2; j < (i == 0 ? count - 1 : count); ++j) {
      if (edge.touches(edgeOf(corners, j)))
        return concat("it crosses or touches itself after ", spelled(corners[j]));
    }
  }
  return {};
}

}  // namespace fabc
