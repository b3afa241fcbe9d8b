#include "compiler/power/power_weights.h"

#include <cmath>

#include "compiler/fabric/electrical/cluster_model.h"
#include "compiler/power/clock_tree.h"
#include "compiler/power/power.h"

namespace fabc {

PowerWeights::PowerWeights(const Design& design, double share, const Context& context) {
  // Even a net that never toggles must be routed, among the others.
  constexpr float kStanding = 0.25F;
  constexpr float kHeaviest = 6;
  constexpr double kUsuallyOpen = 0.25;
  if (share == 0) return;
  const BlockGraph graph = blockGraphOf(design);
  const IdVector<BlockId, float> toggles = expectedToggles(design, context);
  float switched = 0;
  float wire = 0;
  for (const BlockId net : graph.blocks()) {
    const float length = std::sqrt(static_cast<float>(graph.fanout(net).size()));
    switched += toggles[net] * length;
    wire += length;
  }
  if (switched == 0) return;
  const float following = static_cast<float>(share) * (1 - kStanding);
  const float perToggle = following * wire / switched;
  for (const float count : toggles)
    nets_.add(std::min(1 - following + perToggle * count, kHeaviest));

  const Fabric& fabric = *design.fabric;
  const ClusterModel cluster(fabric.cluster, fabric.process);
  const double tile = clockSegmentLoad(fabric.process, cluster.usualPitch);
  clock_ = static_cast<float>(2 * cluster.clock.capacitance / tile * perToggle);
  gatedClock_ =
      static_cast<float>(2 * cluster.gate.capacitance / tile * perToggle + kUsuallyOpen * clock_);
}

}  // namespace fabc
