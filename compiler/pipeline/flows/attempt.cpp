#include "compiler/pipeline/flows/attempt.h"

#include <cmath>

#include "compiler/fabric/electrical/routing_model.h"
#include "compiler/pipeline/figures/design_figures.h"
#include "compiler/power/power.h"
#include "compiler/timing/routed_delays.h"

namespace fabc {
namespace {

double measure(Metric metric, const Design& design, const Context& context) {
  switch (metric) {
    case Metric::Delay: return criticalPathOf(design);
    case Metric::Wirelength:
      return static_cast<double>(wirelength(*design.device, *design.routing));
    case Metric::Area: return areaOf(*design.device);
    case Metric::Power: return dynamicEnergy(design, context).total();
  }
  __builtin_unreachable();
}

/// Weights say what a percent of one metric is worth in percent of another.
double objectiveOf(const Design& design, const Context& context) {
  constexpr double kLeast = 1e-9;
  double sum = 0;
  for (size_t metric = 0; metric < kMetricNames.size(); ++metric) {
    if (const double weight = design.goals.weights[metric]; weight > 0)
      sum += weight * std::log(measure(static_cast<Metric>(metric), design, context) + kLeast);
  }
  return sum;
}

}  // namespace

double criticalPathOf(const Design& design) { return RoutedTiming(design).timer.criticalPath(); }

Attempt Attempt::of(const Pipeline& pipeline, Design start, const Context& context) {
  Attempt attempt{&pipeline, std::move(start)};
  size_t end = pipeline.calls().size();
  while (end > 0 && !pipeline.changesDesign(end - 1)) --end;
  try {
    for (; attempt.done < end; ++attempt.done)
      pipeline.runStep(attempt.done, attempt.design, context, attempt.miss);
  } catch (const Diagnostic& error) {
    if (outcomeOf(error.code) != Outcome::Infeasible) throw;
    attempt.failure = error;
  }
  return attempt;
}

void Attempt::finish(const Context& context) {
  for (; done < pipeline->calls().size(); ++done) pipeline->runStep(done, design, context, miss);
  addDesignFigures(design);
}

Standing Attempt::standing(const Context& context) {
  // A miss of hold leaves the slack of setup above 0.
  constexpr double kLeastLateness = 1e-6;
  Standing standing{.objective = objectiveOf(design, context)};
  if (design.goals.requirements.empty() && !hasDeadline(design)) return standing;
  finish(context);
  Diagnostics unchecked;
  standing.misses = Requirements(design, *pipeline, &unchecked).missesIn(design.report);
  if (!miss) return standing;
  const RoutedTiming timing(design);
  const double lateness =
      -timing.timer.worstSlack().time / std::max(timing.timer.criticalPath(), 1.0F);
  standing.misses.lateness = std::max({standing.misses.lateness, lateness, kLeastLateness});
  return standing;
}

}  // namespace fabc
