#include "compiler/timing/slack_ledger.h"

namespace fabc {

SlackLedger::SlackLedger(const Parasitics& parasitics) : parasitics_(parasitics) {
  Timer timer(parasitics.netlist, parasitics.graph, parasitics.floorplan);
  timer.analyze(parasitics.delays, parasitics.pins, parasitics.taps);
  schedules_ = timer.schedules(parasitics.delays);
}

float SlackLedger::delayOf(ConnectionId input) const {
  const ClusterType& cluster = parasitics_.floorplan.cluster;
  return parasitics_.delays[input] +
         static_cast<float>(
             cluster.lutDelays[parasitics_.pins[input]] +
             (parasitics_.taps.empty() ? 0 : parasitics_.taps[input] * cluster.delayElement.step));
}

float SlackLedger::slack(ConnectionId input) const {
  // Sums taken in another order round otherwise.
  constexpr float kRounding = 1e-4F;
  constexpr float kPlenty = 1e9F;
  const auto [driver, sink] = parasitics_.graph[input];
  float room = kPlenty;
  for (const Timer::Schedule& schedule : schedules_)
    room = std::min(room, schedule.deadlines[sink] * (1 - kRounding) - schedule.arrivals[driver]);
  return std::max(room - delayOf(input), 0.0F);
}

void SlackLedger::settle(BlockId element) {
  const BlockGraph& graph = parasitics_.graph;
  if (graph[element].isRegistered() || graph[element].isAdder() ||
      graph.inputs(element).size() == 0)
    return;
  for (Timer::Schedule& schedule : schedules_) {
    float latest = std::numeric_limits<float>::lowest();
    for (const ConnectionId input : graph.inputs(element))
      latest = std::max(latest, schedule.arrivals[graph[input].driver] + delayOf(input));
    schedule.arrivals[element] =
        latest + static_cast<float>(parasitics_.floorplan.cluster.lutOutputDelay);
  }
}

}  // namespace fabc
