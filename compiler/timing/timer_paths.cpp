// What the timer tells once it has analysed: who is to blame, what room is left, and whole paths.
#include <llvm/ADT/STLExtras.h>

#include "compiler/support/simd.h"
#include "compiler/timing/clock_network.h"
#include "compiler/timing/timer.h"

namespace fabc {

float Timer::spreadBlame(const PathGroup& group, const ConnectionDelays& delays, float softness,
                         IdVector<ConnectionId, float>& blame) const {
  constexpr float kFarthest = -30;
  constexpr float kNegligible = 1e-5F;
  const auto likelihood = [&, scale = 1 / softness](float lateness) {
    return exponential(std::max(lateness * scale, kFarthest));
  };
  IdVector<BlockId, float> flow(nodes_.size(), 0);
  llvm::SmallVector<float> odds;
  float total = 0;
  for (const BlockId id : llvm::reverse(nodes_.order())) {
    const TimingGraph::TimingNode& node = nodes_[id];
    float through = flow[id];
    if (!node.isCombinational) {
      if (!isReached(lengthAt(id))) continue;
      through = likelihood(lengthAt(id) * group.periodsPerPath() * group.urgency - mostUrgent_);
      total += through;
    }
    if (through < kNegligible) continue;
    const float latest = ends_[id] - node.exit;
    float sum = 0;
    odds.clear();
    const auto weigh = [&](float time) {
      sum += odds.emplace_back(likelihood(std::min(time - latest, 0.0F)));
    };
    for (const ConnectionId input : node.wires) weigh(timeOf(input, delays));
    for (const auto [from, delay] : nodes_.arcs(id)) weigh(arrivals_[from] + delay);
    const float* next = odds.data();
    for (const ConnectionId input : node.wires) {
      const float share = through * *next++ / sum;
      blame[input] += share;
      flow[graph_[input].driver] += share;
    }
    for (const TimingGraph::Arc& arc : nodes_.arcs(id)) flow[arc.from] += through * *next++ / sum;
  }
  return total;
}

IdVector<ConnectionId, float> Timer::sensitivities(const ConnectionDelays& delays, float softness) {
  constexpr float kShareOfClock = 0.5F;
  IdVector<ConnectionId, float> blame(criticality_.size(), 0);
  if (mostUrgent_ == 0) return blame;
  float total = 0;
  for (const PathGroup& group : domains_.groups()) {
    if (!group.steers) continue;
    if (!domains_.timesEverything() || domains_.groups().size() > 1) propagateGroup(group, delays);
    total += spreadBlame(group, delays, softness, blame);
  }
  for (float& share : blame) share /= total;
  // The clocks' ways share one weight, which keeps them short whatever the longest path is.
  std::set<ConnectionId> wires;
  for (const ClockWave& wave : domains_.network().waves()) {
    for (const ClockWave::Source& source : wave.sources) {
      if (source.wire.valid()) wires.insert(source.wire);
    }
  }
  for (const ConnectionId wire : wires)
    blame[wire] += kShareOfClock / std::sqrt(static_cast<float>(wires.size()));
  return blame;
}

std::vector<Timer::Schedule> Timer::schedules(const ConnectionDelays& delays) {
  std::vector<Schedule> result;
  IdVector<ConnectionId, float> unused(criticality_.size(), 0);
  for (const PathGroup& group : domains_.groups()) {
    if (!group.steers) continue;
    propagateGroup(group, delays);
    propagateTails(delays, 1, unused);
    float longest = 0;
    for (const BlockId node : nodes_.ends())
      longest = std::max(longest, ends_[node] + captures_[node]);
    Schedule& schedule = result.emplace_back(Schedule{arrivals_});
    for (const BlockId block : graph_.blocks()) {
      const TimingGraph::TimingNode& node = nodes_[block];
      const float tail = node.isCombinational ? tails_[block] : captures_[block];
      schedule.deadlines.add(longest - node.exit - tail);
      if (node.isCombinational && !node.isLut && isReached(tail) && isReached(arrivals_[block]))
        schedule.arrivals[block] = longest - tail;
    }
    // Logic on the way of a clock has no time to spare.
    for (const auto& [lut, logic] : domains_.network().logic())
      schedule.deadlines[lut] = 2 * kUntimed;
  }
  return result;
}

TimingPath Timer::traceCriticalPath(const ConnectionDelays& delays) {
  return worstEndpoint_.valid() ? trace(*worstGroup_, worstEndpoint_, delays) : TimingPath();
}

TimingPath Timer::trace(const PathGroup& group, BlockId endNode, const ConnectionDelays& delays) {
  TimingPath path{.halfCycle = group.periodsPerPath() == 2};
  propagateGroup(group, delays);
  BlockId id = endNode;
  bool isInside = false;
  do {
    const TimingGraph::TimingNode& node = nodes_[id];
    BlockId latest;
    float latestTime = 0;
    TimingPath::Stage stage{.block = node.owner};
    const auto consider = [&](BlockId from, float time, float wire, float cell) {
      if (latest.valid() && time <= latestTime) return;
      latest = from;
      latestTime = time;
      stage.wireDelay = wire * derate_;
      stage.cellDelay = (cell + sign_ * exitOf(node)) * derate_;
    };
    for (const ConnectionId input : node.wires)
      consider(graph_[input].driver, timeOf(input, delays), delays[input], pinDelays_[input]);
    for (const auto [from, delay] : nodes_.arcs(id))
      consider(from, arrivals_[from] + sign_ * delay, 0, delay);
    stage.isCarry = node.owner != id && node.isCombinational;
    // A block's inner nodes are one stage with it, and so is a whole run of carries.
    if (isInside) {
      if (path.stages.back().isCarry) path.stages.back().block = node.owner;
      path.stages.back().wireDelay = stage.wireDelay;
      path.stages.back().cellDelay += stage.cellDelay;
    } else {
      path.stages.push_back(stage);
    }
    isInside = nodes_[latest].owner != latest &&
               (path.stages.back().isCarry ||
                graph_[nodes_[latest].owner].hard == graph_[node.owner].hard);
    id = latest;
  } while (nodes_[id].isCombinational);
  if (graph_[id].isHard() && !graph_[id].hasFlipFlop())
    path.stages.back().cellDelay += nodes_[id].launch * derate_;
  else
    path.stages.push_back({id, 0, nodes_[id].launch * derate_});
  std::reverse(path.stages.begin(), path.stages.end());
  // A node is in a group once for each clock that reaches it. A late clock helps only at the end.
  const auto worstPoint = [&](std::span<const uint32_t> classes, auto pointsOf, BlockId node,
                              float side) {
    PathPoint worst;
    const auto harm = [&](const PathPoint& point) {
      return sign_ * (point.outside + side * clockTime(group, point, sign_ * side > 0));
    };
    for (const uint32_t pointClass : classes) {
      for (const PathPoint& point : (domains_.*pointsOf)(pointClass)) {
        if (point.node == node && (!worst.node.valid() || harm(point) > harm(worst))) worst = point;
      }
    }
    return worst;
  };
  const PathPoint start = worstPoint(group.starts, &ClockDomains::starts, id, 1);
  const PathPoint end = worstPoint(group.ends, &ClockDomains::ends, endNode, -1);
  path.launchClock = clockTime(group, start, sign_ > 0);
  path.captureClock = clockTime(group, end, sign_ < 0);
  path.inputDelay = start.outside;
  path.outputDelay = end.outside;
  return path;
}

}  // namespace fabc
