// A routing problem apart from any fabric.
#pragma once

#include "compiler/ir/shape.h"

namespace fabc {

struct Terminal2D {
  Vertex at;
  SourceLoc loc;
};

struct LayoutNet {
  std::string name;
  SourceLoc loc;
  /// Any origin may serve any target. A net given as one list has its first terminal as origin.
  std::vector<Terminal2D> origins;
  std::vector<Terminal2D> targets;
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
};

}  // namespace fabc
