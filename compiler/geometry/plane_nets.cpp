#include "compiler/geometry/plane_nets.h"

#include <cmath>
#include <numeric>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// No spanning tree is longer than a tour of the box in strips that goes round every obstacle.
void requireRoomToCount(const LayoutNet& net, const PlaneBox& box, const ObstacleIndex& obstacles) {
  const auto terminals = static_cast<double>(net.origins.size() + net.targets.size());
  const double bound =
      static_cast<double>(box.halfPerimeter()) * (std::sqrt(terminals) + 2) + obstacles.perimeter();
  if (4 * bound < static_cast<double>(kFar)) return;
  fail(Code::LimitExceeded, net.loc, "the lengths in net ", quote(net.name),
       " might not fit in 64 bits; scale the plane down");
}

/// `target` cannot be reached. The wall is around it, unless it can get out into the open.
[[noreturn]] void failWalledIn(const Layout& plane, const LayoutNet& net, const Terminal2D& target,
                               const ObstacleIndex& obstacles) {
  PlaneBox box = obstacles.bounds();
  box.add(target.at);
  const PlaneNet escape{{box.grown(1).low}, {target.at}};
  const WireGraph graph = shortestPathGraph(obstacles, escape.terminals(), box.grown(1));
  const bool isOrigin = !WireTree(graph, escape).span().empty();
  const Terminal2D& inside = isOrigin ? net.origins[0] : target;
  fail(Code::Unroutable, inside.loc, plane.describe(net, inside), " is walled in: no way leads to ",
       plane.placeOf(isOrigin ? target : net.origins[0]));
}

/// Appends a corner, and drops those that it makes needless.
void extend(Polyline& path, Vertex next) {
  while (path.size() >= 2) {
    const Vertex before = path[path.size() - 2];
    const Vertex last = path.back();
    if ((before.x != last.x || last.x != next.x) && (before.y != last.y || last.y != next.y)) break;
    path.pop_back();
  }
  if (path.empty() || path.back() != next) path.push_back(next);
}

/// Of three segments in a staircase, flips the first two or the last two, which saves a bend.
Polyline flipStairs(const Polyline& path, const ObstacleIndex& obstacles) {
  Polyline result;
  const auto flip = [&](size_t corner) {
    const Vertex before = result[corner - 1];
    const Vertex after = result[corner + 1];
    const Vertex opposite{before.x + after.x - result[corner].x,
                          before.y + after.y - result[corner].y};
    if (!obstacles.isFree(before, opposite) || !obstacles.isFree(opposite, after)) return false;
    const Polyline rest(result.begin() + corner + 1, result.end());
    result.resize(corner);
    extend(result, opposite);
    for (const Vertex point : rest) extend(result, point);
    return true;
  };
  for (const Vertex point : path) {
    extend(result, point);
    while (result.size() >= 4 && (flip(result.size() - 2) || flip(result.size() - 3))) {
    }
  }
  return result;
}

}  // namespace

PlaneNet planeNetOf(const LayoutNet& net) {
  PlaneNet distinct;
  for (const Terminal2D& origin : net.origins) distinct.origins.push_back(origin.at);
  makeSorted(distinct.origins);
  for (const Terminal2D& target : net.targets) {
    if (!std::ranges::binary_search(distinct.origins, target.at, ByXThenY()))
      distinct.targets.push_back(target.at);
  }
  makeSorted(distinct.targets);
  return distinct;
}

SpanningTree spanningTree(const Layout& plane, const LayoutNet& net,
                          const ObstacleIndex& obstacles) {
  const PlaneNet distinct = planeNetOf(net);
  if (distinct.targets.empty()) return {};
  const std::vector<Vertex> terminals = distinct.terminals();
  const PlaneBox core = PlaneBox::around(terminals);
  requireRoomToCount(net, core, obstacles);
  // A path that leaves the box is longer than twice the margin, so a small net sees few obstacles.
  for (int64_t margin = core.halfPerimeter();; margin *= 4) {
    const PlaneBox box = core.grown(margin);
    const bool seesAll = obstacles.corners().empty() ||
                         (box.holds(obstacles.bounds().low) && box.holds(obstacles.bounds().high));
    const WireGraph graph = shortestPathGraph(obstacles, terminals, box);
    WireTree tree(graph, distinct);
    const std::vector<int64_t> lengths = tree.span();
    if (lengths.size() == distinct.targets.size() && (seesAll || lengths.back() <= 2 * margin))
      return {tree.keyPaths(), std::accumulate(lengths.begin(), lengths.end(), int64_t{0})};
    if (!seesAll) continue;
    for (const Terminal2D& target : net.targets) {
      if (!tree.contains(graph.at(target.at))) failWalledIn(plane, net, target, obstacles);
    }
  }
}

void straighten(KeyPaths& paths, const ObstacleIndex& obstacles) {
  for (Polyline& path : paths) path = flipStairs(path, obstacles);
}

NetTree finishedTree(const PlaneNet& net, const KeyPaths& paths) {
  LineSet lines;
  for (const Polyline& path : paths) lines.add(path);
  for (const Vertex terminal : net.terminals()) lines.addCrossing(terminal);
  lines.merge();
  const WireGraph graph = arrangementOf(lines);
  WireTree tree(graph, net);
  tree.span();
  std::vector<TreeSegment> pieces;
  for (const Junction junction : graph.points.ids()) {
    if (tree.contains(junction))
      pieces.push_back({graph.points[junction], graph.points[tree.parent(junction)]});
  }
  return NetTree::of(std::move(pieces));
}

}  // namespace fabc
