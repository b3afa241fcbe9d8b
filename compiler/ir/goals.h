#pragma once

#include <array>
#include <optional>

#include "compiler/support/value.h"

namespace fabc {

enum class Metric : uint8_t { Delay, Wirelength, Area, Power };
/// By `Metric`.
inline constexpr std::array kMetricNames{"delay", "wirelength", "area", "power"};
inline constexpr std::array kComparisons{"<", "<=", ">", ">=", "==", "!="};

/// `require figure comparison bound;`
struct Requirement {
  std::string figure;  // as written: `frequency`, `luts` or `route.wirelength`
  std::string comparison;
  Value bound;
  SourceLoc loc;
};

constexpr double kMostEffort = 10;

struct Goals {
  /// By `Metric`. All zero when the design names none.
  std::array<double, kMetricNames.size()> weights{};
  SourceLoc loc;
  std::vector<Requirement> requirements;
  /// How long to look for a better result, against the default.
  std::optional<double> effort;

  double weight(Metric metric) const { return weights[static_cast<size_t>(metric)]; }
};

}  // namespace fabc
