// Planes and grids for tests to work on, and slow solvers that owe nothing to the routers.
#pragma once

#include <optional>

#include "compiler/ir/problems/layout.h"
#include "compiler/support/random.h"

namespace fabc::test {

/// The first point is the origin.
LayoutNet netOf(const std::vector<Vertex>& points);

/// A square, an H, an I, an L or a U that fills the box from `low` to `low + (side, side)`.
/// `side` is at least 3.
Shape letter(char name, Vertex low, int64_t side);

/// Everything lies between 0 and `side`. Obstacles may be concave, touch and overlap, and terminals
/// may repeat or be walled in. There is one net.
Layout randomPlane(int side, int obstacles, int terminals, Random& random);

/// The length of a shortest tree for such a plane, by Dreyfus and Wagner's recurrence over every
/// whole point. Returns nothing if there is no tree.
std::optional<int64_t> shortestTreeLength(const Layout& plane, int side);

bool isBlocked(const Layout& grid, Vertex at, int layer);

/// The least cost, and the fewest bends at that cost, from any origin of a grid's first net to any
/// of its targets. Searches every cell from every direction.
std::optional<std::pair<int64_t, int64_t>> cheapestPath(const Layout& grid);

}  // namespace fabc::test
