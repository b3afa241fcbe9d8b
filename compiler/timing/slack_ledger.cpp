#include "compiler/timing/slack_ledger.h"

namespace fabc {

SlackLedger::SlackLedger(const Wiring& wiring) : wiring_(wiring) {
  Timer timer(wiring.netlist, wiring.graph, wiring.floorplan);
  timer.analyze(wiring.delays, wiring.pins, wiring.taps);
  schedules_ = timer.schedules(wiring.delays);
}

float SlackLedger::delayOf(ConnectionId input) const {
  const ClusterType& cluster = wiring_.floorplan.cluster;
  return wiring_.delays[input] +
         static_cast<float>(
             cluster.lutDelays[wiring_.pins[input]] +
             (wiring_.taps.empty() ? 0 : wiring_.taps[input] * cluster.delayElement.step));
}

float SlackLedger::slack(ConnectionId input) const {
  // Sums taken in another order round otherwise.
  constexpr float kRounding = 1e-4F;
  constexpr float kPlenty = 1e9F;
  const auto [driver, sink] = wiring_.graph[input];
  float room = kPlenty;
  for (const Timer::Schedule& schedule : schedules_)
    room = std::min(room, schedule.deadlines[sink] * (1 - kRounding) - schedule.arrivals[driver]);
  return std::max(room - delayOf(input), 0.0F);
}

void SlackLedger::settle(BlockId element) {
  const BlockGraph& graph = wiring_.graph;
  if (graph[element].isRegistered() || graph.inputs(element).size() == 0) return;
  for (Timer::Schedule& schedule : schedules_) {
    float latest = std::numeric_limits<float>::lowest();
    for (const ConnectionId input : graph.inputs(element))
      latest = std::max(latest, schedule.arrivals[graph[input].driver] + delayOf(input));
    schedule.arrivals[element] =
        latest + static_cast<float>(wiring_.floorplan.cluster.lutOutputDelay);
  }
}

}  // namespace fabc
