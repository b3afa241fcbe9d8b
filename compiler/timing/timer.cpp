#include "compiler/timing/timer.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/support/simd.h"

namespace fabc {
namespace {

/// The arrival of a net that no path of the group reaches. Adding delays leaves it far below 0.
constexpr float kUntimed = -1e30F;

}  // namespace

Timer::Timer(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan)
    : graph_(graph),
      floorplan_(floorplan),
      domains_(netlist, graph),
      nodes_(netlist, graph, floorplan),
      pinsBySpeed_(floorplan.cluster.lutSize),
      pins_(graph.connections().size(), 0),
      pinDelays_(nodes_.pinDelays()),
      arrivals_(nodes_.size(), kUntimed),
      ends_(nodes_.size(), kUntimed),
      criticality_(graph.connections().size(), 0) {
  for (const BlockId adder : graph.chains().items()) {
    for (uint8_t pin = 0; const ConnectionId input : graph.lutInputs(adder)) pins_[input] = pin++;
  }
  const std::vector<double>& lutDelays = floorplan.cluster.lutDelays;
  std::iota(pinsBySpeed_.begin(), pinsBySpeed_.end(), 0);
  std::stable_sort(pinsBySpeed_.begin(), pinsBySpeed_.end(),
                   [&](int a, int b) { return lutDelays[a] < lutDelays[b]; });
}

void Timer::noteEndpoint(BlockId block, const PathGroup& group) {
  if (ends_[block] < 0) return;
  const float period = ends_[block] * group.periodsPerPath();
  periods_[block] = std::max(periods_[block], period);
  mostUrgent_ = std::max(mostUrgent_, period * group.urgency);
  if (period > criticalPath_) {
    criticalPath_ = period;
    worstGroup_ = &group;
    worstEndpoint_ = block;
  }
  const float slack = (group.period - period) / group.periodsPerPath();
  if (group.period > 0 && (worstSlack_.group == nullptr || slack < worstSlack_.time))
    worstSlack_ = {slack, block, &group};
}

void Timer::choosePins(BlockId element, const ConnectionDelays& delays) {
  const IdRange<ConnectionId> inputs = graph_.lutInputs(element);
  std::array<float, kMaxLutSize> times{};
  for (size_t i = 0; i < inputs.size(); ++i)
    times[i] = arrivals_[graph_[inputs[i]].driver] + delays[inputs[i]];
  for (size_t i = 0; i < inputs.size(); ++i) {
    size_t later = 0;
    for (size_t j = 0; j < i; ++j) later += times[j] >= times[i] ? 1 : 0;
    for (size_t j = i + 1; j < inputs.size(); ++j) later += times[j] > times[i] ? 1 : 0;
    pins_[inputs[i]] = pinsBySpeed_[later];
    pinDelays_[inputs[i]] = static_cast<float>(floorplan_.cluster.lutDelays[pinsBySpeed_[later]]);
  }
}

void Timer::propagateArrivals(const PathGroup& group, const ConnectionDelays& delays, bool choose) {
  for (const BlockId block : nodes_.ends())
    arrivals_[block] = group.launches[block] != 0 ? nodes_[block].launch : kUntimed;
  for (const BlockId id : nodes_.order()) {
    const TimingGraph::TimingNode& node = nodes_[id];
    if (choose && node.isLut) choosePins(id, delays);
    float latest = kUntimed;
    for (const ConnectionId input : node.wires) latest = std::max(latest, timeOf(input, delays));
    for (const auto [from, delay] : nodes_.arcs(id))
      latest = std::max(latest, arrivals_[from] + delay);
    ends_[id] = latest + node.exit;
    if (node.isCombinational) arrivals_[id] = ends_[id];
  }
}

void Timer::propagateSlacks(const PathGroup& group, const ConnectionDelays& delays) {
  const float weight = group.periodsPerPath() * group.urgency;
  tails_.assign(nodes_.size(), kUntimed);
  for (const BlockId id : llvm::reverse(nodes_.order())) {
    const TimingGraph::TimingNode& node = nodes_[id];
    float onward = node.exit;
    if (node.isCombinational) {
      onward += tails_[id];
    } else if (group.captures[id] != 0) {
      noteEndpoint(id, group);
    } else {
      continue;
    }
    for (const ConnectionId input : node.wires) {
      const BlockId driver = graph_[input].driver;
      const float tail = delays[input] + pinDelays_[input] + onward;
      tails_[driver] = std::max(tails_[driver], tail);
      criticality_[input] = std::max(criticality_[input], (arrivals_[driver] + tail) * weight);
    }
    for (const auto [from, delay] : nodes_.arcs(id))
      tails_[from] = std::max(tails_[from], delay + onward);
  }
}

void Timer::analyzeGroups(const ConnectionDelays& delays, bool arrivalsKnown) {
  criticalPath_ = mostUrgent_ = 0;
  worstSlack_ = {};
  worstEndpoint_ = {};
  periods_.assign(graph_.size(), 0);
  criticality_.assign(criticality_.size(), 0);
  for (const PathGroup& group : domains_.groups()) {
    if (!arrivalsKnown) propagateArrivals(group, delays, false);
    propagateSlacks(group, delays);
  }
  if (criticalPath_ == 0) return;
  for (float& criticality : criticality_) criticality = std::min(criticality / mostUrgent_, 1.0F);
}

void Timer::analyze(const ConnectionDelays& delays) {
  propagateArrivals(domains_.everything(), delays, true);
  analyzeGroups(delays, domains_.timesEverything());
}

void Timer::analyze(const ConnectionDelays& delays, const LutPins& pins, const DelayTaps& taps) {
  const ClusterType& cluster = floorplan_.cluster;
  pins_ = pins;
  for (const BlockId element : graph_.elements()) {
    const bool isLut = nodes_[element].isLut;
    for (const ConnectionId input : graph_.lutInputs(element)) {
      pinDelays_[input] = static_cast<float>(
          (isLut ? cluster.lutDelays[pins[input]] : cluster.carry->operandDelay) +
          (taps.empty() ? 0 : taps[input] * cluster.delayElement.step));
    }
  }
  analyzeGroups(delays, false);
}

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
      if (group.captures[id] == 0 || ends_[id] < 0) continue;
      through = likelihood(ends_[id] * group.periodsPerPath() * group.urgency - mostUrgent_);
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
  IdVector<ConnectionId, float> blame(criticality_.size(), 0);
  if (criticalPath_ == 0) return blame;
  float total = 0;
  for (const PathGroup& group : domains_.groups()) {
    if (!domains_.timesEverything()) propagateArrivals(group, delays, false);
    total += spreadBlame(group, delays, softness, blame);
  }
  for (float& share : blame) share /= total;
  return blame;
}

std::vector<Timer::Schedule> Timer::schedules(const ConnectionDelays& delays) {
  std::vector<Schedule> result;
  const IdVector<ConnectionId, float> criticality = criticality_;
  for (const PathGroup& group : domains_.groups()) {
    propagateArrivals(group, delays, false);
    propagateSlacks(group, delays);
    float longest = 0;
    for (const BlockId block : nodes_.ends())
      longest = group.captures[block] != 0 ? std::max(longest, ends_[block]) : longest;
    Schedule& schedule = result.emplace_back(Schedule{arrivals_});
    for (const BlockId block : graph_.blocks()) {
      const TimingGraph::TimingNode& node = nodes_[block];
      const float tail =
          node.isCombinational ? tails_[block] : (group.captures[block] != 0 ? 0 : kUntimed);
      schedule.deadlines.add(longest - node.exit - tail);
      if (node.isCombinational && !node.isLut && tail >= 0 && arrivals_[block] >= 0)
        schedule.arrivals[block] = longest - tail;
    }
  }
  criticality_ = criticality;
  return result;
}

TimingPath Timer::traceCriticalPath(const ConnectionDelays& delays) {
  if (!worstEndpoint_.valid()) return {};
  TimingPath path{.halfCycle = worstGroup_->halfCycle};
  propagateArrivals(*worstGroup_, delays, false);
  BlockId id = worstEndpoint_;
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
      stage.wireDelay = wire;
      stage.cellDelay = cell + node.exit;
    };
    for (const ConnectionId input : node.wires)
      consider(graph_[input].driver, timeOf(input, delays), delays[input], pinDelays_[input]);
    for (const auto [from, delay] : nodes_.arcs(id))
      consider(from, arrivals_[from] + delay, 0, delay);
    // A block's inner nodes are one stage with it.
    if (isInside) {
      path.stages.back().wireDelay = stage.wireDelay;
      path.stages.back().cellDelay += stage.cellDelay;
    } else {
      stage.isCarry = node.owner != id;
      path.stages.push_back(stage);
    }
    isInside = nodes_[latest].owner != latest &&
               graph_[nodes_[latest].owner].hard == graph_[node.owner].hard;
    id = latest;
  } while (nodes_[id].isCombinational);
  path.stages.push_back({id, 0, nodes_[id].launch});
  std::reverse(path.stages.begin(), path.stages.end());
  return path;
}

}  // namespace fabc
