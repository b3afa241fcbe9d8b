#include "passes/place/timing_weights.h"

#include <cmath>

namespace fabc::place {
namespace {

/// A connection that weighs less than this share of a wire is left out of the timing cost.
constexpr float kLightest = 0.05F;
constexpr float kFirstMemory = 0.5F;

}  // namespace

TimingWeights::TimingWeights(const PlacementProblem& problem)
    : problem_(problem),
      timer_(problem.netlist, problem.graph, problem.floorplan),
      weights_(problem.graph.connections().size(), 0),
      threshold_(kLightest / std::max(problem.delays.delayPerTile(), 1.0F)) {}

void TimingWeights::update(const IdVector<BlockId, Point>& tiles, float wirelength, float memory) {
  constexpr float kSoftShare = 0.04F;
  constexpr float kSoftestInTiles = 8;
  constexpr float kHeaviest = 30;  // in wires
  const ConnectionDelays delays = problem_.delays.estimate(problem_.graph, tiles);
  timer_.analyze(delays);
  if (criticalPath() == 0 || problem_.timing == 0) return;
  const float perTile = std::max(problem_.delays.delayPerTile(), 1.0F);
  const auto blame = timer_.sensitivities(
      delays, std::min(kSoftShare * criticalPath(), kSoftestInTiles * perTile));
  const float worth = static_cast<float>(problem_.timing) * wirelength / criticalPath();
  if (!std::exchange(updated_, true)) memory = kFirstMemory;
  for (const ConnectionId id : weights_.ids()) {
    const float weight =
        memory * weights_[id] + (1 - memory) * std::min(worth * blame[id], kHeaviest / perTile);
    // Fading towards zero for ever would end in denormal numbers, which are slow.
    weights_[id] = weight > threshold_ / 100 ? weight : 0;
  }
}

double TimingWeights::score(float wirelength) const {
  return static_cast<float>(std::log(wirelength + 1.0) +
                            problem_.timing * std::log(criticalPath() + 1.0));
}

}  // namespace fabc::place
