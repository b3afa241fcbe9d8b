#include "compiler/driver/sweep/results/means.h"

#include <cmath>

namespace fabc::sweep {
namespace {

class GeometricMean {
 public:
  /// Zero, as for a design with no path, has no logarithm and counts as no value.
  void add(std::optional<double> value) {
    if (!value || *value <= 0) return;
    logarithms_ += std::log(*value);
    ++count_;
  }
  std::optional<double> value() const {
    if (count_ == 0) return std::nullopt;
    return std::exp(logarithms_ / count_);
  }

 private:
  double logarithms_ = 0;
  int count_ = 0;
};

/// Of one design, whose points lie together with the seeds changing fastest.
Standings standingsOf(std::span<const PointResult> results, size_t seeds) {
  Standings standings{.pointsEach = seeds};
  for (; !results.empty(); results = results.subspan(seeds)) {
    Scores& scores = standings.scores.emplace_back();
    for (size_t metric = 0; metric < kMetrics.size(); ++metric) {
      GeometricMean mean;
      for (const PointResult& result : results.first(seeds))
        mean.add(result.number(std::string(kMetrics[metric].figure)));
      scores[metric] = mean.value();
    }
    standings.built.push_back(
        llvm::count_if(results.first(seeds), std::mem_fn(&PointResult::isOk)));
  }
  return standings;
}

/// A flag for each design.
using DesignSet = std::vector<bool>;

bool covers(const DesignSet& whole, const DesignSet& part) {
  return std::equal(part.begin(), part.end(), whole.begin(), std::less_equal());
}

/// The designs of one configuration, or those common to all: whichever gives the means the most
/// figures. So a poor configuration costs only its own mean, and a hard design only its own part.
DesignSet designsToAverage(const std::vector<DesignSet>& scored) {
  std::map<DesignSet, size_t> configurationsWith;
  DesignSet common(scored[0].size(), true);
  for (const DesignSet& designs : scored) {
    ++configurationsWith[designs];
    if (!llvm::is_contained(designs, true)) continue;
    for (size_t i = 0; i < common.size(); ++i) common[i] = common[i] && designs[i];
  }
  configurationsWith.try_emplace(common, 0);
  DesignSet best(common.size());
  std::pair<size_t, size_t> mostFiguresAndDesigns;
  for (const auto& [candidate, unused] : configurationsWith) {
    const size_t size = llvm::count(candidate, true);
    size_t figures = 0;
    for (const auto& [designs, count] : configurationsWith)
      figures += covers(designs, candidate) ? count * size : 0;
    if (figures == 0 || std::pair(figures, size) <= mostFiguresAndDesigns) continue;
    mostFiguresAndDesigns = {figures, size};
    best = candidate;
  }
  return best;
}

void averageDesigns(const Axis& designs, size_t metric, Means& means) {
  std::vector<DesignSet> scored(means.configurations.size());
  for (const Standings& design : means.byDesign) {
    for (size_t i = 0; i < scored.size(); ++i)
      scored[i].push_back(design.scores[i][metric].has_value());
  }
  const DesignSet averaged = designsToAverage(scored);
  if (!llvm::is_contained(averaged, true)) return;
  for (size_t design = 0; design < averaged.size(); ++design) {
    if (!averaged[design]) means.designsLeftOut[metric].push_back(designs.choices[design].name);
  }
  for (size_t i = 0; i < scored.size(); ++i) {
    if (!covers(scored[i], averaged)) continue;
    GeometricMean mean;
    for (size_t design = 0; design < averaged.size(); ++design) {
      if (averaged[design]) mean.add(means.byDesign[design].scores[i][metric]);
    }
    means.overall.scores[i][metric] = mean.value();
  }
}

}  // namespace

std::vector<bool> Standings::paretoFront(std::span<const size_t> metrics) const {
  std::vector<std::pair<std::vector<double>, size_t>> candidates;
  for (size_t i = 0; i < scores.size(); ++i) {
    std::vector<double> values;
    for (const size_t metric : metrics) {
      if (scores[i][metric]) values.push_back(*scores[i][metric]);
    }
    if (!values.empty() && values.size() == metrics.size()) candidates.emplace_back(values, i);
  }
  // In this order, whatever beats a candidate comes before it.
  std::sort(candidates.begin(), candidates.end());
  std::vector<std::vector<double>> front;
  std::vector<bool> isOnFront(scores.size());
  for (const auto& [values, index] : candidates) {
    const auto beats = [&own = values](const std::vector<double>& other) {
      return other != own && std::equal(other.begin(), other.end(), own.begin(), std::less_equal());
    };
    isOnFront[index] = llvm::none_of(front, beats);
    if (isOnFront[index] && (front.empty() || front.back() != values)) front.push_back(values);
  }
  return isOnFront;
}

Means meansOf(const Sweep& sweep, std::span<const PointResult> results) {
  const size_t seeds = sweep.axes.back().name == kSeedAxis ? sweep.axes.back().choices.size() : 1;
  const size_t designs = sweep.axes[0].choices.size();
  const size_t perDesign = results.size() / designs;
  Means means;
  means.configurations.resize(perDesign / seeds);
  for (size_t index = 1; index < sweep.axes.size(); ++index) {
    const Axis& axis = sweep.axes[index];
    if (axis.name == kSeedAxis || axis.choices.size() == 1) continue;
    means.axes.push_back(axis.name.substr(axis.name.find('.') + 1));
    for (size_t i = 0; i < means.configurations.size(); ++i)
      means.configurations[i].push_back(axis.choices[sweep.points[i * seeds].choices[index]].name);
  }
  means.overall = {std::vector<Scores>(means.configurations.size()),
                   std::vector<size_t>(means.configurations.size()), designs * seeds};
  for (size_t design = 0; design < designs; ++design) {
    const Standings& standings = means.byDesign.emplace_back(
        standingsOf(results.subspan(design * perDesign, perDesign), seeds));
    for (size_t i = 0; i < standings.built.size(); ++i)
      means.overall.built[i] += standings.built[i];
  }
  for (size_t metric = 0; metric < kMetrics.size(); ++metric)
    averageDesigns(sweep.axes[0], metric, means);
  return means;
}

std::string scoreText(double score) {
  constexpr int kMostDecimals = 9;
  const int magnitude = static_cast<int>(std::floor(std::log10(score) + 1e-9));
  return fixedDecimal(score, std::clamp(3 - magnitude, 0, kMostDecimals));
}

}  // namespace fabc::sweep
