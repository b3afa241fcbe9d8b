// Rectilinear polygons: obstacles and regions.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/support/source.h"

namespace fabc {

constexpr int64_t kLargestCoordinate = 1'000'000'000'000'000;

struct Vertex {
  int64_t x = 0;
  int64_t y = 0;

  bool operator==(const Vertex&) const = default;
};

struct Shape {
  enum class Side : uint8_t { Outside, OnEdge, Inside };

  std::string name;
  SourceLoc loc;
  /// The corners go in order round the outline. A rectangle has four, and may have no area.
  std::vector<Vertex> corners;

  static Shape rectangle(Vertex a, Vertex b);
  /// The lowest and the highest corner of its bounding box.
  std::pair<Vertex, Vertex> bounds() const;
  Side sideOf(Vertex point) const;
  /// Sets the cells on or inside the outline, in a grid `width` wide that is stored row by row.
  void cover(std::vector<bool>& cells, int width) const;
  /// Why the outline is no simple rectilinear polygon, or nothing.
  std::string fault() const;
};

}  // namespace fabc
