#include "passes/balance/toggle_prices.h"

#include "compiler/power/net_loads.h"

namespace fabc::balance {
namespace {

/// Of the glitches that would pass a LUT by its logic, those that its inertia lets through and
/// that no other pulse cancels.
constexpr float kSurvival = 0.7F;
/// Paths that meet again would otherwise multiply a price without bound.
constexpr float kFurthest = 30;

/// For each input, the share of the sampled states in which it decides the LUT's output.
std::array<float, kMaxLutSize> sensitivities(const Cell& lut,
                                             std::span<const Transitions> samples) {
  std::array<float, kMaxLutSize> shares{};
  const float each = 1 / static_cast<float>(samples.size() * Transitions::kLanes);
  for (const Transitions& sample : samples) {
    for (size_t lane = 0; lane < Transitions::kLanes; ++lane) {
      uint32_t row = 0;
      for (size_t i = 0; i < lut.inputs.size(); ++i)
        row |= ((sample.after[lut.inputs[i]] >> lane) & 1) << i;
      for (size_t i = 0; i < lut.inputs.size(); ++i)
        shares[i] += lut.function.get(row) != lut.function.get(row ^ 1U << i) ? each : 0;
    }
  }
  return shares;
}

}  // namespace

IdVector<BlockId, TogglePrice> togglePrices(const Parasitics& parasitics,
                                            std::span<const Transitions> samples) {
  const BlockGraph& graph = parasitics.graph;
  const IdVector<BlockId, float> logic = logicLoads(parasitics);
  const auto latch = static_cast<float>(PinLoads(parasitics.floorplan).cluster().latch.capacitance);
  IdVector<BlockId, TogglePrice> prices(graph.size());
  for (size_t index = graph.elements().size(); index-- > 0;) {
    const BlockId element(index);
    TogglePrice& price = prices[element];
    price = graph[element].isRegistered()
                ? TogglePrice{latch}
                : TogglePrice{parasitics.capacitance[element] + logic[element], price.onward};
    price.onward = std::min(price.onward, kFurthest * price.own);
    if (!graph[element].lut.valid()) continue;
    const auto shares = sensitivities(parasitics.netlist.cells[graph[element].lut], samples);
    for (size_t i = 0; const ConnectionId input : graph.lutInputs(element)) {
      const BlockId driver = graph[input].driver;
      const float share = shares[i++];
      if (!graph[driver].isRegistered())
        prices[driver].onward += kSurvival * share * (price.own + price.onward);
    }
  }
  return prices;
}

}  // namespace fabc::balance
