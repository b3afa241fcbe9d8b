#include "compiler/pipeline/flows/frugal.h"

#include "compiler/pipeline/figures/design_figures.h"
#include "compiler/pipeline/flows/edit.h"
#include "compiler/power/power.h"

namespace fabc {
namespace {

/// The share by which `minimize power` may lengthen the critical path, if there is no deadline.
constexpr double kDelayForPower = 0.05;
constexpr double kNoLimit = std::numeric_limits<double>::infinity();

/// 0 before packing, and 3 once routed.
int progressOf(const Design& design) {
  return (design.packing ? 1 : 0) + (design.placement ? 1 : 0) + (design.routing ? 1 : 0);
}

class Search {
 public:
  Search(const Design& start, const Context& context) : start_(start), context_(context) {}

  /// Goes on from where the last attempt's passes were the same. Returns whether the design fits,
  /// routes and is fast enough. Only the `last` chance goes on when it is too slow.
  bool attempt(const Pipeline& pipeline, bool last) {
    const PassList& calls = pipeline.calls();
    size_t shared = 0;
    while (shared < std::min(steps_.size(), calls.size()) &&
           steps_[shared].text == pipelineText({calls[shared]}))
      ++shared;
    steps_.resize(shared);
    latest_ = {&pipeline};
    Design& design = latest_.design;
    try {
      for (size_t index = shared; index < calls.size(); ++index) {
        design = index == 0 ? start_ : steps_.back().design;
        pipeline.runStep(index, design, context_, latest_.miss);
        trace_.push_back(design.trace.back());
        if (latest_.miss && !last) return false;
        const bool changed = pipeline.changesDesign(index);
        steps_.push_back({pipelineText({calls[index]}), std::move(design), changed});
        const Design& now = steps_.back().design;
        if (!last && changed && now.routing && criticalPathOf(now) > longest_) return false;
      }
    } catch (const Diagnostic& error) {
      if (outcomeOf(error.code) != Outcome::Infeasible) throw;
      latest_.failure = error;
    }
    return !latest_.failure;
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

  Attempt result() const {
    Attempt attempt = latest_;
    if (attempt.failure) return attempt;
    attempt.design = steps_.back().design;
    attempt.done = steps_.size();
    addDesignFigures(attempt.design);
    return attempt;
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
               " pJ a cycle that weighing delay alone takes, at ",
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

  const Design& start_;
  const Context& context_;
  std::vector<Step> steps_;
  Attempt latest_;
  std::vector<TimeSpan> trace_;
  std::array<double, 4> referenceEnergy_{};
  std::optional<double> referencePath_;
  double longest_ = kNoLimit;
};

bool meetsRequirements(const Attempt& attempt) {
  Diagnostics unchecked;
  const Misses misses =
      Requirements(attempt.design, *attempt.pipeline, &unchecked).missesIn(attempt.design.report);
  return misses.others == 0 && misses.lateness == 0;
}

}  // namespace

/// Goes down the candidates to one that will do, and on for as long as energy falls: where glitches
/// take most of it, a faster flow can be the more frugal.
Attempt mostFrugal(const Plan& plan, const Design& start, const Context& context) {
  Search search(start, context);
  search.measureReference(*plan.reference);
  std::optional<Attempt> best;
  double least = search.referenceEnergy();
  for (const Pipeline& candidate : plan.candidates) {
    const bool lastChance = !best && &candidate == &plan.candidates.back();
    const bool built = search.attempt(candidate, lastChance);
    const double energy = built ? search.energy() : kNoLimit;
    if (lastChance || (energy < least && meetsRequirements(search.result()))) {
      least = energy;
      best = search.result();
      if (built) search.reportSavings(best->design.report);
    } else if (best) {
      break;
    }
  }
  best->design.trace = search.trace();
  return std::move(*best);
}

}  // namespace fabc
