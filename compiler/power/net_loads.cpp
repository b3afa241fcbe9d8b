#include "compiler/power/net_loads.h"

#include <bit>

namespace fabc {

PinLoads::PinLoads(const Floorplan& floorplan) : cluster_(floorplan.cluster, floorplan.process) {
  // The faster a pin, the nearer it is to the output.
  const std::vector<double>& delays = floorplan.cluster.lutDelays;
  for (size_t pin = 0; pin < delays.size(); ++pin) {
    int& level = levels_.emplace_back();
    for (size_t other = 0; other < delays.size(); ++other)
      level += std::pair(delays[other], other) < std::pair(delays[pin], pin) ? 1 : 0;
  }
}

float PinLoads::at(int pin, float influence, bool delayed) const {
  const ClusterModel::Pin& level = cluster_.pins[levels_[pin]];
  return static_cast<float>(cluster_.crossbar.capacitance + cluster_.delayBypass +
                            (delayed ? cluster_.delayElement.capacitance : 0) +
                            level.driver.capacitance + influence * level.tree);
}

IdVector<ConnectionId, float> influences(const Netlist& netlist, const BlockGraph& graph) {
  constexpr int kInputsInWord = 6;
  IdVector<ConnectionId, float> shares(graph.connections().size(), 1);
  for (const BlockId element : graph.elements()) {
    if (!graph[element].lut.valid()) continue;
    const std::span<const uint64_t> words = netlist.cells[graph[element].lut].function.words();
    for (int input = 0; const ConnectionId connection : graph.lutInputs(element)) {
      int pairs = 0;
      for (size_t i = 0; i < words.size(); ++i) {
        if (input < kInputsInWord) {
          const uint64_t lowRows = ~uint64_t{0} / ((uint64_t{1} << (1 << input)) + 1);
          pairs += 2 * std::popcount((words[i] ^ words[i] >> (1 << input)) & lowRows);
        } else {
          pairs += std::popcount(words[i] ^ words[i ^ size_t{1} << (input - kInputsInWord)]);
        }
      }
      shares[connection] = static_cast<float>(pairs) / static_cast<float>(64 * words.size());
      ++input;
    }
  }
  return shares;
}

IdVector<BlockId, float> logicLoads(const Parasitics& parasitics) {
  const BlockGraph& graph = parasitics.graph;
  const PinLoads pins(parasitics.floorplan);
  const ClusterModel& cluster = pins.cluster();
  const IdVector<ConnectionId, float> influence = influences(parasitics.netlist, graph);
  IdVector<BlockId, float> loads;
  for (const BlockId net : graph.blocks()) {
    loads.add(static_cast<float>(parasitics.entries[net] * cluster.line +
                                 (graph[net].isElement() ? cluster.output.capacitance : 0) +
                                 (graph[net].isRegistered() ? cluster.latch.capacitance : 0)));
  }
  for (const BlockId element : graph.elements()) {
    for (const ConnectionId input : graph.lutInputs(element)) {
      loads[graph[input].driver] += pins.at(parasitics.pins[input], influence[input],
                                            !parasitics.taps.empty() && parasitics.taps[input] > 0);
    }
    // The flip-flops of a cluster share the crossbar's output for each of these.
    for (const BlockId net : {graph[element].controls.load, graph[element].controls.syncReset}) {
      if (net.valid())
        loads[net] +=
            static_cast<float>(cluster.crossbar.capacitance / parasitics.floorplan.cluster.luts +
                               cluster.latch.capacitance);
    }
  }
  return loads;
}

}  // namespace fabc
