// Geometric means of area, delay and energy, and which of them nothing beats.
#pragma once

#include <array>

#include "compiler/driver/sweep/results/point_result.h"

namespace fabc::sweep {

struct Metric {
  std::string_view name;
  std::string_view unit;
  std::string_view figure;
};

constexpr std::array kMetrics{Metric{"Area", "µm²", "device.area_um2"},
                              Metric{"Delay", "ns", "timing.critical_path_ns"},
                              Metric{"Energy", "dynamic pJ a cycle", "power.dynamic_pj_per_cycle"}};

/// A score for each metric. Less is better.
using Scores = std::array<std::optional<double>, kMetrics.size()>;

/// How each configuration did. A configuration is a choice on every axis but design and seed.
struct Standings {
  std::vector<Scores> scores;
  std::vector<size_t> built;  // points, out of `pointsEach`
  size_t pointsEach = 0;

  /// Marks each configuration that has all of `metrics`, and that no other dominates in them.
  std::vector<bool> paretoFront(std::span<const size_t> metrics) const;
};

struct Means {
  /// The axes that tell configurations apart, and each configuration's choice on those.
  std::vector<std::string> axes;
  std::vector<std::vector<std::string>> configurations;
  /// The means over seeds, for each design.
  std::vector<Standings> byDesign;
  /// The means over designs. Failing on a hard design must not improve a mean, so all the means of
  /// a metric are over the same designs, and a configuration that lacks one of those has none.
  Standings overall;
  std::array<std::vector<std::string>, kMetrics.size()> designsLeftOut;
};

Means meansOf(const Sweep& sweep, std::span<const PointResult> results);

/// Prints a score to four significant digits, or as a whole number.
std::string scoreText(double score);

}  // namespace fabc::sweep
