#include "compiler/timing/timer.h"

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
      pinsBySpeed_(floorplan.cluster.lutSize),
      pins_(graph.connections().size(), 0),
      pinDelays_(graph.connections().size(), 0),
      arrivals_(graph.size(), kUntimed),
      ends_(graph.size(), kUntimed),
      criticality_(graph.connections().size(), 0) {
  for (const BlockId element : graph.elements()) {
    combinational_ += graph[element].isRegistered() ? 0 : 1;
    if (graph[element].isGated())
      pinDelays_[graph.enable(element)] = static_cast<float>(floorplan.cluster.gateLead);
  }
  const std::vector<double>& lutDelays = floorplan.cluster.lutDelays;
  std::iota(pinsBySpeed_.begin(), pinsBySpeed_.end(), 0);
  std::stable_sort(pinsBySpeed_.begin(), pinsBySpeed_.end(),
                   [&](int a, int b) { return lutDelays[a] < lutDelays[b]; });
}

float Timer::launchDelay(BlockId block) const {
  const ClusterType& cluster = floorplan_.cluster;
  switch (graph_[block].kind) {
    case BlockKind::Element: return static_cast<float>(cluster.clockToQ + cluster.ffOutputDelay);
    case BlockKind::InputPad:
    case BlockKind::OutputPad:
      return static_cast<float>(floorplan_.io.inputDelay +
                                graph_.constraintsOf(block).outsideDelay);
  }
  __builtin_unreachable();
}

float Timer::exitDelay(BlockId block) const {
  if (isCombinational(block)) return static_cast<float>(floorplan_.cluster.lutOutputDelay);
  switch (graph_[block].kind) {
    case BlockKind::Element: return static_cast<float>(floorplan_.cluster.setup);
    case BlockKind::InputPad:
    case BlockKind::OutputPad:
      return static_cast<float>(floorplan_.io.outputDelay +
                                graph_.constraintsOf(block).outsideDelay);
  }
  __builtin_unreachable();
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
  for (const BlockId block : IdRange<BlockId>(combinational_, graph_.size())) {
    arrivals_[block] = group.launches[block] != 0 ? launchDelay(block) : kUntimed;
  }
  for (const BlockId block : graph_.blocks()) {
    if (choose && graph_[block].isElement()) choosePins(block, delays);
    float latest = kUntimed;
    for (const ConnectionId input : graph_.inputs(block)) {
      latest =
          std::max(latest, arrivals_[graph_[input].driver] + delays[input] + pinDelays_[input]);
    }
    ends_[block] = latest + exitDelay(block);
    if (isCombinational(block)) arrivals_[block] = ends_[block];
  }
}

void Timer::propagateSlacks(const PathGroup& group, const ConnectionDelays& delays) {
  const float weight = group.periodsPerPath() * group.urgency;
  tails_.assign(graph_.size(), kUntimed);
  for (size_t index = graph_.size(); index-- > 0;) {
    const BlockId block(index);
    float onward = exitDelay(block);
    if (isCombinational(block)) {
      onward += tails_[block];
    } else if (group.captures[block] != 0) {
      noteEndpoint(block, group);
    } else {
      continue;
    }
    for (const ConnectionId input : graph_.inputs(block)) {
      const BlockId driver = graph_[input].driver;
      const float tail = delays[input] + pinDelays_[input] + onward;
      tails_[driver] = std::max(tails_[driver], tail);
      criticality_[input] = std::max(criticality_[input], (arrivals_[driver] + tail) * weight);
    }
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
    for (const ConnectionId input : graph_.lutInputs(element)) {
      pinDelays_[input] =
          static_cast<float>(cluster.lutDelays[pins[input]] +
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
  IdVector<BlockId, float> flow(graph_.size(), 0);
  float total = 0;
  for (size_t index = graph_.size(); index-- > 0;) {
    const BlockId block(index);
    float through = flow[block];
    if (!isCombinational(block)) {
      if (group.captures[block] == 0 || ends_[block] < 0) continue;
      through = likelihood(ends_[block] * group.periodsPerPath() * group.urgency - mostUrgent_);
      total += through;
    }
    if (through < kNegligible) continue;
    const IdRange<ConnectionId> inputs = graph_.inputs(block);
    const float latest = ends_[block] - exitDelay(block);
    std::array<float, kMaxLutSize + 1> odds{};
    float sum = 0;
    for (size_t i = 0; i < inputs.size(); ++i) {
      const float time =
          arrivals_[graph_[inputs[i]].driver] + delays[inputs[i]] + pinDelays_[inputs[i]];
      sum += odds[i] = likelihood(std::min(time - latest, 0.0F));
    }
    for (size_t i = 0; i < inputs.size(); ++i) {
      blame[inputs[i]] += through * odds[i] / sum;
      flow[graph_[inputs[i]].driver] += through * odds[i] / sum;
    }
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
    for (const BlockId block : IdRange<BlockId>(combinational_, graph_.size()))
      longest = group.captures[block] != 0 ? std::max(longest, ends_[block]) : longest;
    Schedule& schedule = result.emplace_back(Schedule{arrivals_});
    for (const BlockId block : graph_.blocks()) {
      const float tail =
          isCombinational(block) ? tails_[block] : (group.captures[block] != 0 ? 0 : kUntimed);
      schedule.deadlines.add(longest - exitDelay(block) - tail);
    }
  }
  criticality_ = criticality;
  return result;
}

TimingPath Timer::traceCriticalPath(const ConnectionDelays& delays) {
  if (!worstEndpoint_.valid()) return {};
  TimingPath path{.halfCycle = worstGroup_->halfCycle};
  propagateArrivals(*worstGroup_, delays, false);
  const auto timeAt = [&](ConnectionId input) {
    return arrivals_[graph_[input].driver] + delays[input] + pinDelays_[input];
  };
  BlockId block = worstEndpoint_;
  do {
    ConnectionId latest = graph_.inputs(block)[0];
    for (const ConnectionId input : graph_.inputs(block)) {
      if (timeAt(input) > timeAt(latest)) latest = input;
    }
    path.stages.push_back({block, delays[latest], pinDelays_[latest] + exitDelay(block)});
    block = graph_[latest].driver;
  } while (isCombinational(block));
  path.stages.push_back({block, 0, launchDelay(block)});
  std::reverse(path.stages.begin(), path.stages.end());
  return path;
}

}  // namespace fabc
