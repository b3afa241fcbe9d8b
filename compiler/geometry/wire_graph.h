// Graphs of the places where a wire in a plane may run.
#pragma once

#include "compiler/geometry/obstacle_index.h"

namespace fabc {

using Junction = Id<struct JunctionTag>;
using WireEdge = std::pair<Junction, Junction>;

/// Every edge is horizontal or vertical, and free of obstacles.
struct WireGraph {
  IdVector<Junction, Vertex> points;
  IdLists<Junction, Junction> neighbours;
  /// This many points at the start are sorted, and can be looked up.
  size_t sorted = 0;

  static WireGraph of(IdVector<Junction, Vertex> points, size_t sorted,
                      std::span<const WireEdge> edges);
  size_t size() const { return points.size(); }
  int64_t length(Junction a, Junction b) const { return manhattan(points[a], points[b]); }
  /// The point must be among the sorted ones.
  Junction at(Vertex point) const;
};

/// Whether merged lines meet at no more than `most` points. Takes no longer than that count.
bool meetAtMost(const LineSet& lines, size_t most);
/// The planar graph of merged lines, with a junction wherever two meet.
WireGraph arrangementOf(const LineSet& lines);

/// The merged lines from the terminals and the obstacles' corners in `box`, each as far as it is
/// free, and those along the walls that stop them. Their arrangement is the escape graph, which
/// holds a shortest tree (Ganley and Cohoon, 1994).
LineSet escapeLines(const ObstacleIndex& obstacles, std::span<const Vertex> terminals,
                    const PlaneBox& box);

/// Holds a shortest path between any two of the terminals and the corners in `box`, unless that
/// leaves the box, with O(n log n) edges (Clarkson, Kapoor and Vaidya, 1987). Its edges may cross
/// and overlap.
WireGraph shortestPathGraph(const ObstacleIndex& obstacles, std::span<const Vertex> terminals,
                            const PlaneBox& box);

}  // namespace fabc
