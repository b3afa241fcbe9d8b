// A routing problem apart from any fabric.
#pragma once

#include <map>

#include "compiler/ir/shape.h"

namespace fabc {

constexpr int64_t kLargestGridSide = 32768;
constexpr int kMostLayers = 64;
constexpr int kDearestVia = 1000;

struct Terminal2D {
  Vertex at;
  SourceLoc loc;
  int layer = 0;
};

struct LayoutNet {
  std::string name;
  SourceLoc loc;
  /// Any origin may serve any target. A net given as one list has its first terminal as origin.
  std::vector<Terminal2D> origins;
  std::vector<Terminal2D> targets;

  /// The origins, and then the targets.
  std::vector<Terminal2D> terminals() const;
};

/// A plane is continuous, and a wire may follow an obstacle's edge. A grid is made of cells,
/// counted from 0, and an obstacle blocks those on its outline too.
struct Layout {
  enum class Kind : uint8_t { Plane, Grid };

  Kind kind = Kind::Plane;
  std::string name;
  SourceLoc loc;
  Vertex size;  // of a grid
  std::vector<Shape> obstacles;
  std::vector<LayoutNet> nets;
  int layers = 1;
  int viaCost = 1;  // in cells of wire
  /// The obstacles, by index, that lie on one layer alone. The others block every layer.
  std::map<size_t, int> obstacleLayers;

  bool isGrid() const { return kind == Kind::Grid; }
  bool blocks(size_t obstacle, int layer) const;
  /// Gives a text such as "terminal (1, 2) of net `a`".
  std::string describe(const LayoutNet& net, const Terminal2D& terminal) const;
  /// Gives a text such as "(1, 2)", with the layer if there are several.
  std::string placeOf(const Terminal2D& terminal) const;
};

}  // namespace fabc
