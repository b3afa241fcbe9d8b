#include "passes/place/timing_weights.h"

#include <cmath>

namespace fabc::place {
namespace {

/// A connection that weighs less than this share of a wire is left out of the timing cost.
constexpr float kLightest = 0.05F;
constexpr float kFirstMemory = 0.5F;

/// Pads that fill the ring round a core that is mostly idle pull the logic far apart. Paths are
/// then mostly distance, and the wire that would shorten them lies unused, so delay is worth more.
double worthOfDelay(const PlacementProblem& problem, Timer& timer) {
  constexpr double kLeastPull = 0.5;
  constexpr double kPerCrossing = 1.2;
  constexpr double kMostStretch = 4;
  const Floorplan& plan = problem.floorplan;
  const auto share = [](size_t used, size_t all) {
    return static_cast<double>(used) / static_cast<double>(std::max<size_t>(all, 1));
  };
  const double idle =
      1 - share(problem.graph.elements().size(), plan.count(kClusterSites) * plan.cluster.luts);
  const double pull = share(problem.graph.pads().size(), plan.count(kPadSites)) * idle;
  if (pull < kLeastPull) return problem.timing;
  timer.analyze(ConnectionDelays(problem.graph.connections().size(), 0));
  const double across =
      problem.delays.delayPerTile() * static_cast<float>(plan.width + plan.height);
  const double stretch =
      std::min(kPerCrossing * pull * across / std::max(timer.criticalPath(), 1.0F), kMostStretch);
  return std::max(problem.timing, stretch * std::min(problem.timing, 1.0));
}

}  // namespace

TimingWeights::TimingWeights(const PlacementProblem& problem)
    : problem_(problem),
      timer_(problem.netlist, problem.graph, problem.floorplan),
      weights_(problem.graph.connections().size(), 0),
      threshold_(kLightest / std::max(problem.delays.delayPerTile(), 1.0F)),
      worth_(worthOfDelay(problem, timer_)) {}

void TimingWeights::update(const IdVector<BlockId, Point>& tiles, float wirelength, float memory) {
  constexpr float kSoftShare = 0.035F;
  constexpr float kSoftestInTiles = 7;
  constexpr float kHeaviest = 30;  // in wires
  const ConnectionDelays delays = problem_.delays.estimate(problem_.graph, tiles);
  timer_.analyze(delays);
  if (criticalPath() == 0 || problem_.timing == 0) return;
  const float perTile = std::max(problem_.delays.delayPerTile(), 1.0F);
  const auto blame = timer_.sensitivities(
      delays, std::min(kSoftShare * criticalPath(), kSoftestInTiles * perTile));
  const float worth = static_cast<float>(worth_) * wirelength / criticalPath();
  const float heaviest = kHeaviest * static_cast<float>(worth_ / problem_.timing) / perTile;
  if (!std::exchange(updated_, true)) memory = kFirstMemory;
  for (const ConnectionId id : weights_.ids()) {
    const float weight =
        memory * weights_[id] + (1 - memory) * std::min(worth * blame[id], heaviest);
    // Fading towards zero for ever would end in denormal numbers, which are slow.
    weights_[id] = weight > threshold_ / 100 ? weight : 0;
  }
}

double TimingWeights::score(float wirelength) const {
  return static_cast<float>(std::log(wirelength + 1.0) + worth_ * std::log(criticalPath() + 1.0));
}

}  // namespace fabc::place
