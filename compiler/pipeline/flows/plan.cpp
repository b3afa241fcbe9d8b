#include "compiler/pipeline/flows/plan.h"

#include "compiler/pipeline/figures/design_figures.h"
#include "compiler/pipeline/flows/edit.h"
#include "compiler/pipeline/flows/requirements.h"
#include "compiler/power/power.h"

namespace fabc {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

double criticalPathOf(const Design& design) {
  const Parasitics parasitics(design);
  Timer timer(parasitics.netlist, parasitics.graph, parasitics.floorplan);
  timer.analyze(parasitics.delays, parasitics.pins, parasitics.taps);
  return timer.criticalPath();
}

/// 0 before packing, and 3 once routed.
int progressOf(const Design& design) {
  return (design.packing ? 1 : 0) + (design.placement ? 1 : 0) + (design.routing ? 1 : 0);
}

class Search {
 public:
  Search(Design& start, const Context& context) : start_(start), context_(context) {}

  /// Goes on from where the last attempt's passes were the same. Fails if the design does not fit
  /// or route, unless this is not the `last` chance, and then leaves what failed in place of the
  /// start.
  bool attempt(const Pipeline& pipeline, bool last) {
    const PassList& calls = pipeline.calls();
    size_t shared = 0;
    while (shared < std::min(steps_.size(), calls.size()) &&
           steps_[shared].text == pipelineText({calls[shared]}))
      ++shared;
    steps_.resize(shared);
    Design design;
    try {
      for (size_t index = shared; index < calls.size(); ++index) {
        design = index == 0 ? start_ : steps_.back().design;
        pipeline.runStep(index, design, context_);
        trace_.push_back(design.trace.back());
        const bool changed = pipeline.changesDesign(index);
        steps_.push_back({pipelineText({calls[index]}), std::move(design), changed});
        const Design& now = steps_.back().design;
        if (!last && changed && now.routing && criticalPathOf(now) > longest_) return false;
      }
    } catch (const Diagnostic& error) {
      if (!last && outcomeOf(error.code) == Outcome::Infeasible) return false;
      start_ = std::move(design);
      start_.trace = trace_;
      throw;
    }
    return true;
  }

  void measureReference(const Pipeline& pipeline) {
    if (!attempt(pipeline, false)) return;
    for (const Step& step : steps_)
      referenceEnergy_[progressOf(step.design)] = energyOf(step.design);
    referencePath_ = criticalPathOf(steps_.back().design);
    if (!hasDeadline(start_)) longest_ = (1 + kDelayForPower) * *referencePath_;
  }

  double energy() const { return energyOf(steps_.back().design); }
  double referenceEnergy() const { return referencePath_ ? referenceEnergy_.back() : kNoLimit; }
  const std::vector<TimeSpan>& trace() const { return trace_; }

  Design result() const {
    Design design = steps_.back().design;
    addDesignFigures(design);
    return design;
  }

  /// Each stage has estimates of its own kind, so each is held against the reference at that stage.
  void reportSavings(ReportNode& report) const {
    const double whole = referenceEnergy_.back();
    if (!referencePath_ || *std::min_element(referenceEnergy_.begin(), referenceEnergy_.end()) == 0)
      return;
    ReportNode savings{.name = "savings"};
    savings.set("reference_pj_per_cycle", whole)
        .set("reference_critical_path_ns", *referencePath_ / kPsPerNs);
    ReportNode& passes = savings.list("passes");
    std::vector<std::string> parts;
    double share = 1;
    for (const Step& step : steps_) {
      if (!step.changed || !stagesOf(step.design).has(Stage::Mapped)) continue;
      const double now = energyOf(step.design) / referenceEnergy_[progressOf(step.design)];
      const double saved = std::exchange(share, now) - now;
      passes.append().set("name", step.design.history.back()).set("pj_per_cycle", saved * whole);
      parts.push_back(concat(step.design.history.back(), ' ', fixedDecimal(100 * saved, 1), '%'));
    }
    savings.text =
        concat(fixedDecimal(100 * (1 - share), 1), "% of the ", fixedDecimal(whole, 2),
               " pJ a cycle that `minimize delay` takes, at ",
               fixedDecimal(*referencePath_ / kPsPerNs, 3), " ns\n  ", join(parts, ", "));
    report["savings"] = std::move(savings);
  }

 private:
  struct Step {
    std::string text;
    Design design;
    bool changed = false;
  };

  double energyOf(const Design& design) const { return dynamicEnergy(design, context_).total(); }

  Design& start_;
  const Context& context_;
  std::vector<Step> steps_;
  std::vector<TimeSpan> trace_;
  std::array<double, 4> referenceEnergy_{};
  std::optional<double> referencePath_;
  double longest_ = kNoLimit;
};

bool meetsRequirements(Design design, const Pipeline& pipeline) {
  Diagnostics missed;
  try {
    Requirements(design, pipeline, &missed).check(design.report, missed);
  } catch (const ErrorsReported&) {
    return false;
  }
  return true;
}

/// Goes down the candidates to one that will do, and on for as long as energy falls: where glitches
/// take most of it, a faster flow can be the more frugal.
Design mostFrugal(const Plan& plan, Design& start, const Context& context) {
  Search search(start, context);
  search.measureReference(*plan.reference);
  std::optional<Design> best;
  double least = search.referenceEnergy();
  for (const Pipeline& candidate : plan.candidates) {
    const bool lastChance = !best && &candidate == &plan.candidates.back();
    const bool built = search.attempt(candidate, lastChance);
    const double energy = built ? search.energy() : kNoLimit;
    if (lastChance || (energy < least && meetsRequirements(search.result(), candidate))) {
      least = energy;
      best = search.result();
      search.reportSavings(best->report);
      best->report.set("pipeline", pipelineText(candidate.calls()));
    } else if (best) {
      break;
    }
  }
  best->trace = search.trace();
  return std::move(*best);
}

}  // namespace

void Plan::run(Design& design, const Context& context) const {
  if (reference) {
    design = mostFrugal(*this, design, context);
    return;
  }
  candidates[0].run(design, context);
  design.report.set("pipeline", pipelineText(candidates[0].calls()));
}

}  // namespace fabc
