#include "passes/steiner/nearby_lines.h"

#include <map>
#include <queue>
#include <set>

namespace fabc::steiner {
namespace {

/// A terminal's lines reach this many halves of the longest path within so many key junctions.
constexpr int64_t kReachInHalves = 3;
constexpr int kHops = 3;
constexpr size_t kFewestJunctions = 40'000;
constexpr size_t kJunctionsPerPath = 150;
/// Obstacles' lines are halved so many times before those of terminals are.
constexpr int kTerminalsSpared = 3;

struct Source {
  int64_t reach;
  Vertex at;

  bool operator<(const Source& other) const {
    return std::tie(reach, at.x, at.y) < std::tie(other.reach, other.at.x, other.at.y);
  }
};

std::vector<Source> sourcesOf(const ObstacleIndex& obstacles, const PlaneNet& net,
                              const KeyPaths& paths) {
  std::vector<int64_t> scales;
  for (const Polyline& path : paths) scales.push_back(lengthOf(path));
  std::map<Vertex, int64_t, ByXThenY> atKeys;
  for (int hop = 0; hop < kHops; ++hop) {
    for (size_t i = 0; i < paths.size(); ++i) {
      for (const Vertex end : {paths[i].front(), paths[i].back()})
        atKeys[end] = std::max(atKeys[end], scales[i]);
    }
    for (size_t i = 0; i < paths.size(); ++i)
      scales[i] = std::max(atKeys[paths[i].front()], atKeys[paths[i].back()]);
  }
  // An origin that serves no target yet might serve any.
  const int64_t largest = std::ranges::max(scales);
  std::vector<Source> sources;
  for (const Vertex terminal : net.terminals()) {
    const int64_t scale = atKeys.try_emplace(terminal, largest).first->second;
    sources.push_back({scale * kReachInHalves / 2, terminal});
  }
  for (size_t i = 0; i < paths.size(); ++i) {
    for (const Vertex point : paths[i]) {
      if (obstacles.isCorner(point)) sources.push_back({scales[i], point});
    }
  }
  return sources;
}

/// An obstacle that stops a line passes on what is left of its reach, halved `halvings` times.
void addRays(const ObstacleIndex& obstacles, const std::vector<Source>& sources, int halvings,
             LineSet& lines) {
  std::priority_queue<Source> open;
  for (const auto& [reach, at] : sources)
    open.push({reach >> std::max(halvings - kTerminalsSpared, 0), at});
  std::set<Vertex, ByXThenY> done;
  while (!open.empty()) {
    const Source source = open.top();
    open.pop();
    if (!done.insert(source.at).second) continue;
    const auto passOn = [&](Vertex point) {
      const int64_t left = (source.reach - manhattan(source.at, point)) >> halvings;
      if (left > 0 && !done.contains(point)) open.push({left, point});
    };
    for (const int axis : {0, 1}) {
      const int64_t level = across(source.at, axis);
      const auto end = [&](int sign) {
        const int64_t furthest = along(source.at, axis) + sign * source.reach;
        const ObstacleIndex::Hit hit = obstacles.shoot(source.at, axis, sign);
        if (!hit.obstacle.valid() || sign * hit.position >= sign * furthest) return furthest;
        passOn(vertexOn(axis, hit.position, level));
        for (const Vertex corner : obstacles.cornersOf(hit.obstacle)) passOn(corner);
        return hit.position;
      };
      lines.add(axis, {level, end(-1), end(1)});
    }
  }
}

}  // namespace

LineSet nearbyLines(const ObstacleIndex& obstacles, const PlaneNet& net, const KeyPaths& paths) {
  LineSet own;
  size_t most = std::max(kFewestJunctions, kJunctionsPerPath * paths.size());
  for (const Polyline& path : paths) {
    own.add(path);
    most += 2 * path.size();
  }
  for (const Vertex terminal : net.terminals()) own.addCrossing(terminal);
  own.merge();
  const std::vector<Source> sources = sourcesOf(obstacles, net, paths);
  for (int halvings = 0; (kFar >> halvings) > 0; ++halvings) {
    LineSet lines = own;
    addRays(obstacles, sources, halvings, lines);
    lines.merge();
    if (meetAtMost(lines, most)) return lines;
  }
  return own;
}

}  // namespace fabc::steiner
