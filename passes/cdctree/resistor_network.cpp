#include "passes/cdctree/resistor_network.h"

#include <cmath>
#include <numbers>

#include "passes/cdctree/nodal_solver.h"

namespace fabc::cdctree {
namespace {

/// An edge of length L has this resistance less ln L.
constexpr double kOpenOhms = 10;
constexpr double kAlongObstacleOhms = 20;
/// Lengths are scaled so that the longest edge would have this much in the open.
constexpr double kLeastOhms = 1;

/// To twelve digits. The library's last bit differs between processors.
double logarithm(int64_t length) {
  constexpr int kLastPower = 23;
  int exponent = 0;
  const double mantissa = std::frexp(static_cast<double>(length), &exponent);
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int power = kLastPower; power > 0; power -= 2) series = series * ratio * ratio + 1.0 / power;
  return 2 * ratio * series + exponent * std::numbers::ln2;
}

LineSet outlinesOf(std::span<const Shape> obstacles) {
  LineSet outlines;
  for (const Shape& obstacle : obstacles) {
    Polyline closed = obstacle.corners;
    closed.push_back(closed[0]);
    outlines.add(closed);
  }
  outlines.merge();
  return outlines;
}

}  // namespace

ResistorNetwork::ResistorNetwork(const WireGraph& graph, const PlaneNet& net,
                                 std::span<const Shape> obstacles)
    : graph_(graph), toGround_(graph.size()) {
  addResistors(obstacles);
  groundRims();
  std::vector<double> fed(graph.size());
  for (const Vertex terminal : net.terminals()) fed[graph.at(terminal).index()] = 1;
  voltages_ = solveVoltages(graph, conductances_, toGround_, fed);
}

double ResistorNetwork::current(Junction junction, size_t index) const {
  const Junction next = graph_.neighbours[junction][index];
  return std::abs(voltages_[junction.index()] - voltages_[next.index()]) *
         conductances_[graph_.neighbours.start(junction) + index];
}

void ResistorNetwork::addResistors(std::span<const Shape> obstacles) {
  int64_t longest = 1;
  for (const Junction junction : graph_.points.ids()) {
    for (const Junction next : graph_.neighbours[junction])
      longest = std::max(longest, graph_.length(junction, next));
  }
  const double logScale = kOpenOhms - kLeastOhms - logarithm(longest);
  const LineSet outlines = outlinesOf(obstacles);
  conductances_.reserve(graph_.neighbours.items().size());
  for (const Junction junction : graph_.points.ids()) {
    for (const Junction next : graph_.neighbours[junction]) {
      const bool isAlong = outlines.covers(graph_.points[junction], graph_.points[next]);
      conductances_.push_back(1 / ((isAlong ? kAlongObstacleOhms : kOpenOhms) -
                                   (logarithm(graph_.length(junction, next)) + logScale)));
    }
  }
}

/// A room that obstacles close off has a rim of its own, or its current would have nowhere to go.
void ResistorNetwork::groundRims() {
  std::vector<bool> seen(graph_.size());
  for (const Junction first : graph_.points.ids()) {
    if (seen[first.index()]) continue;
    seen[first.index()] = true;
    std::vector<Junction> room{first};
    PlaneBox box;
    for (size_t done = 0; done < room.size(); ++done) {
      box.add(graph_.points[room[done]]);
      for (const Junction next : graph_.neighbours[room[done]]) {
        if (!seen[next.index()]) room.push_back(next);
        seen[next.index()] = true;
      }
    }
    for (const Junction junction : room)
      toGround_[junction.index()] = box.grown(-1).holds(graph_.points[junction]) ? 0 : 1;
  }
}

}  // namespace fabc::cdctree
