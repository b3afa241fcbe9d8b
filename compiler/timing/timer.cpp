#include "compiler/timing/timer.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/timing/clock_network.h"

namespace fabc {
namespace {

IdVector<WaveId, std::array<float, 2>> timeClocks(const ClockNetwork& network,
                                                  const ConnectionDelays& delays,
                                                  const ConnectionDelays& pinDelays) {
  IdVector<WaveId, std::array<float, 2>> arrivals;
  for (const ClockWave& wave : network.waves()) {
    float early = wave.sources.empty() ? 0 : std::numeric_limits<float>::max();
    float late = 0;
    for (const auto& [from, wire, fixed] : wave.sources) {
      const float delay = fixed + (wire.valid() ? delays[wire] + pinDelays[wire] : 0);
      early = std::min(early, arrivals[from][0] + delay);
      late = std::max(late, arrivals[from][1] + delay);
    }
    arrivals.add({early, late});
  }
  return arrivals;
}

}  // namespace

Timer::Timer(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan)
    : graph_(graph),
      floorplan_(floorplan),
      nodes_(netlist, graph, floorplan),
      domains_(netlist, graph, floorplan, nodes_),
      pinsBySpeed_(floorplan.cluster.lutSize),
      pins_(graph.connections().size(), 0),
      pinDelays_(nodes_.pinDelays()),
      arrivals_(nodes_.size(), kUntimed),
      ends_(nodes_.size(), kUntimed),
      captures_(nodes_.size(), kUntimed),
      criticality_(graph.connections().size(), 0) {
  for (const BlockId adder : graph.chains().items()) {
    for (uint8_t pin = 0; const ConnectionId input : graph.lutInputs(adder)) pins_[input] = pin++;
  }
  const std::vector<double>& lutDelays = floorplan.cluster.lutDelays;
  std::iota(pinsBySpeed_.begin(), pinsBySpeed_.end(), 0);
  std::stable_sort(pinsBySpeed_.begin(), pinsBySpeed_.end(),
                   [&](int a, int b) { return lutDelays[a] < lutDelays[b]; });
}

void Timer::noteEndpoint(BlockId node, const PathGroup& group) {
  const float length = lengthAt(node);
  if (!isReached(length)) return;
  const BlockId block = nodes_[node].owner;
  const float period = length * group.periodsPerPath();
  if (group.steers) mostUrgent_ = std::max(mostUrgent_, period * group.urgency);
  if (group.setsPeriod()) periods_[block] = std::max(periods_[block], period);
  const bool outranksBound = worstGroup_ != nullptr && worstGroup_->isBound && !group.isBound;
  const bool mayLead = !group.isBound || worstGroup_ == nullptr || worstGroup_->isBound;
  if (mayLead && (group.isBound || group.share > 0) &&
      period > (outranksBound ? 0 : criticalPath_)) {
    criticalPath_ = period;
    worstGroup_ = &group;
    worstEndpoint_ = node;
  }
  if (!group.budget || group.check != TimingCheck::Setup) return;
  const float slack = *group.budget - length;
  slacks_[block] = std::min(slacks_[block].value_or(slack), slack);
  if (worstSlack_.group == nullptr || slack < worstSlack_.time)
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

float Timer::clockTime(const PathGroup& group, const PathPoint& point, bool late) const {
  if (!point.wave.valid() || group.ignoresClocks) return 0;
  const TimingRules& rules = domains_.rules();
  return clockArrivals_[point.wave][late ? 1 : 0] *
         static_cast<float>(late ? rules.lateDerate : rules.earlyDerate);
}

void Timer::setStarts(const PathGroup& group) {
  sign_ = group.sign();
  for (const BlockId node : nodes_.ends()) arrivals_[node] = kUntimed;
  for (const uint32_t startClass : group.starts) {
    for (const PathPoint& start : domains_.starts(startClass)) {
      const float before = (clockTime(group, start, sign_ > 0) + start.outside) / derate_;
      arrivals_[start.node] =
          std::max(arrivals_[start.node], sign_ * (before + nodes_[start.node].launch));
    }
  }
}

void Timer::setEnds(const PathGroup& group) {
  const TimingRules& rules = domains_.rules();
  derate_ = static_cast<float>(group.sign() > 0 ? rules.lateDerate : rules.earlyDerate);
  for (const BlockId node : nodes_.ends()) captures_[node] = kUntimed;
  for (const uint32_t endClass : group.ends) {
    for (const PathPoint& end : domains_.ends(endClass)) {
      const float after = end.outside - clockTime(group, end, group.sign() < 0);
      captures_[end.node] =
          std::max(captures_[end.node], (group.sign() * after + group.margin) / derate_);
    }
  }
}

void Timer::propagateArrivals(const ConnectionDelays& delays, bool choose) {
  for (const BlockId id : nodes_.order()) {
    const TimingGraph::TimingNode& node = nodes_[id];
    if (choose && node.isLut) choosePins(id, delays);
    float latest = kUntimed;
    for (const ConnectionId input : node.wires) latest = std::max(latest, timeOf(input, delays));
    for (const auto [from, delay] : nodes_.arcs(id))
      latest = std::max(latest, arrivals_[from] + sign_ * delay);
    ends_[id] = latest + exitOf(node);
    if (node.isCombinational) arrivals_[id] = ends_[id];
  }
}

void Timer::propagateGroup(const PathGroup& group, const ConnectionDelays& delays) {
  setEnds(group);
  setStarts(group);
  propagateArrivals(delays, false);
}

void Timer::propagateTails(const ConnectionDelays& delays, float weight,
                           IdVector<ConnectionId, float>& longest) {
  const float sign = sign_;
  weight *= derate_;
  tails_.assign(nodes_.size(), kUntimed);
  for (const BlockId id : llvm::reverse(nodes_.order())) {
    const TimingGraph::TimingNode& node = nodes_[id];
    const float onward = exitOf(node) + (node.isCombinational ? tails_[id] : captures_[id]);
    if (!isReached(onward)) continue;
    for (const ConnectionId input : node.wires) {
      const BlockId driver = graph_[input].driver;
      const float tail = sign * (delays[input] + pinDelays_[input]) + onward;
      tails_[driver] = std::max(tails_[driver], tail);
      longest[input] = std::max(longest[input], (arrivals_[driver] + tail) * weight);
    }
    for (const auto [from, delay] : nodes_.arcs(id))
      tails_[from] = std::max(tails_[from], sign * delay + onward);
  }
}

void Timer::analyzeGroups(const ConnectionDelays& delays, bool isRouted) {
  criticalPath_ = mostUrgent_ = 0;
  worstSlack_ = {};
  worstGroup_ = nullptr;
  worstEndpoint_ = {};
  periods_.assign(graph_.size(), 0);
  slacks_.assign(graph_.size(), std::nullopt);
  criticality_.assign(criticality_.size(), 0);
  clockArrivals_ = timeClocks(domains_.network(), delays, pinDelays_);
  for (const PathGroup& group : domains_.groups()) {
    if (!group.steers && !isRouted) continue;
    if (isRouted || !domains_.timesEverything())
      propagateGroup(group, delays);
    else
      setEnds(group);
    for (const BlockId node : llvm::reverse(nodes_.ends())) noteEndpoint(node, group);
    if (group.steers) propagateTails(delays, group.periodsPerPath() * group.urgency, criticality_);
  }
  if (mostUrgent_ == 0) return;
  for (float& criticality : criticality_) criticality = std::min(criticality / mostUrgent_, 1.0F);
  // A late clock delays all that it launches, and all that it captures must be held for longer.
  for (const ClockWave& wave : domains_.network().waves()) {
    for (const ClockWave::Source& source : wave.sources) {
      if (source.wire.valid()) criticality_[source.wire] = 1;
    }
  }
}

void Timer::analyze(const ConnectionDelays& delays) {
  sign_ = 1;
  for (const BlockId node : nodes_.ends()) arrivals_[node] = nodes_[node].launch;
  propagateArrivals(delays, true);
  analyzeGroups(delays, false);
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
  analyzeGroups(delays, true);
}

Timer::Lengths Timer::measure(const PathGroup& group, const ConnectionDelays& delays) {
  Lengths lengths{IdVector<BlockId, float>(nodes_.size(), kUntimed),
                  IdVector<BlockId, float>(nodes_.size(), kUntimed),
                  IdVector<ConnectionId, float>(criticality_.size(), kUntimed)};
  propagateGroup(group, delays);
  propagateTails(delays, 1, lengths.through);
  for (const BlockId node : nodes_.ends()) {
    lengths.toEnd[node] = lengthAt(node);
    lengths.fromStart[node] = (arrivals_[node] + tails_[node]) * derate_;
  }
  return lengths;
}

}  // namespace fabc
