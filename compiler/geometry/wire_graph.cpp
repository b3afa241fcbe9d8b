#include "compiler/geometry/wire_graph.h"

#include <map>

namespace fabc {
namespace {

/// Calls `meet(point, left, isLowest)` by rising x and then y, until it returns false. `left` is
/// the caller's note for the horizontal line; `isLowest` marks a vertical line's first point.
template <class Meet>
bool sweepCrossings(const LineSet& lines, Meet meet) {
  struct Row {
    int64_t high = 0;
    Junction left;
  };
  std::vector<LineSet::Line> rows = lines.lines(0);
  std::ranges::stable_sort(rows, {}, &LineSet::Line::low);
  std::map<int64_t, Row> open;
  auto next = rows.begin();
  for (const LineSet::Line& column : lines.lines(1)) {
    for (; next != rows.end() && next->low <= column.level; ++next)
      open[next->level] = {next->high, {}};
    bool isLowest = true;
    for (auto row = open.lower_bound(column.low); row != open.end() && row->first <= column.high;) {
      if (row->second.high < column.level) {
        row = open.erase(row);
        continue;
      }
      if (!meet(Vertex{column.level, row->first}, row->second.left, std::exchange(isLowest, false)))
        return false;
      ++row;
    }
  }
  return true;
}

std::vector<Vertex> withCorners(std::span<const Vertex> terminals, const ObstacleIndex& obstacles,
                                const PlaneBox& box) {
  std::vector<Vertex> points(terminals.begin(), terminals.end());
  std::ranges::copy_if(obstacles.corners(), std::back_inserter(points),
                       [&](Vertex corner) { return box.holds(corner); });
  makeSorted(points);
  return points;
}

/// Cuts the points at their median x, joins each to the cut if it sees it, and does the same on
/// either side.
class MedianCuts {
 public:
  MedianCuts(const ObstacleIndex& obstacles, const std::vector<Vertex>& sites, const PlaneBox& box)
      : obstacles_(obstacles), sites_(sites) {
    for (const Vertex site : sites) {
      points_.add(site);
      sights_.push_back(obstacles.lineThrough(site, 0, box));
    }
  }

  WireGraph build() {
    split(0, sites_.size());
    return WireGraph::of(std::move(points_), sites_.size(), edges_);
  }

 private:
  void split(size_t first, size_t end) {
    if (end - first < 2) return;
    const int64_t x = sites_[(first + end) / 2].x;
    joinToCut(first, end, x);
    split(first, std::ranges::lower_bound(sites_, x, {}, &Vertex::x) - sites_.begin());
    split(std::ranges::upper_bound(sites_, x, {}, &Vertex::x) - sites_.begin(), end);
  }

  void joinToCut(size_t first, size_t end, int64_t x) {
    // At each level, a site that is on the cut comes first, and is the junction for the others.
    std::vector<std::tuple<int64_t, bool, Junction>> seeing;
    for (size_t i = first; i < end; ++i) {
      if (sights_[i].low <= x && x <= sights_[i].high)
        seeing.emplace_back(sites_[i].y, sites_[i].x != x, Junction(i));
    }
    std::sort(seeing.begin(), seeing.end());
    Junction last;
    int64_t ceiling = -kFar;
    for (const auto& [y, isAside, site] : seeing) {
      if (!last.valid() || points_[last].y != y) {
        const Junction below = std::exchange(last, isAside ? points_.add({x, y}) : site);
        if (y <= ceiling)
          edges_.emplace_back(below, last);
        else
          ceiling = obstacles_.shoot({x, y}, 1, 1).position;
      }
      if (isAside) edges_.emplace_back(site, last);
    }
  }

  const ObstacleIndex& obstacles_;
  const std::vector<Vertex>& sites_;
  std::vector<LineSet::Line> sights_;
  IdVector<Junction, Vertex> points_;
  std::vector<WireEdge> edges_;
};

}  // namespace

WireGraph WireGraph::of(IdVector<Junction, Vertex> points, size_t sorted,
                        std::span<const WireEdge> edges) {
  auto neighbours = IdLists<Junction, Junction>::gather(points.size(), [&](auto emit) {
    for (const auto& [a, b] : edges) {
      emit(a, b);
      emit(b, a);
    }
  });
  return {std::move(points), std::move(neighbours), sorted};
}

Junction WireGraph::at(Vertex point) const {
  const auto first = points.begin();
  return Junction(std::lower_bound(first, first + sorted, point, ByXThenY()) - first);
}

bool meetAtMost(const LineSet& lines, size_t most) {
  size_t count = 0;
  return sweepCrossings(lines, [&](Vertex, Junction&, bool) { return ++count <= most; });
}

WireGraph arrangementOf(const LineSet& lines) {
  IdVector<Junction, Vertex> points;
  std::vector<WireEdge> edges;
  sweepCrossings(lines, [&](Vertex point, Junction& left, bool isLowest) {
    const Junction here = points.add(point);
    if (left.valid()) edges.emplace_back(left, here);
    if (!isLowest) edges.emplace_back(Junction(here.index() - 1), here);
    left = here;
    return true;
  });
  const size_t count = points.size();
  return WireGraph::of(std::move(points), count, edges);
}

LineSet escapeLines(const ObstacleIndex& obstacles, std::span<const Vertex> terminals,
                    const PlaneBox& box) {
  LineSet lines;
  for (const Vertex point : withCorners(terminals, obstacles, box)) {
    for (const int axis : {0, 1}) {
      const LineSet::Line line = obstacles.lineThrough(point, axis, box);
      lines.add(axis, line);
      for (const int64_t end : {line.low, line.high})
        lines.add(1 - axis, obstacles.lineThrough(vertexOn(axis, end, line.level), 1 - axis, box));
    }
  }
  lines.merge();
  return lines;
}

WireGraph shortestPathGraph(const ObstacleIndex& obstacles, std::span<const Vertex> terminals,
                            const PlaneBox& box) {
  return MedianCuts(obstacles, withCorners(terminals, obstacles, box), box).build();
}

}  // namespace fabc
