// What a design asks to minimize, and the requirements that it must meet.
#pragma once

#include <array>
#include <optional>

#include "compiler/support/value.h"

namespace fabc {

enum class Metric : uint8_t { Delay, Wirelength, Area, Power };
/// The names are in the order of `Metric`.
inline constexpr std::array kMetricNames{"delay", "wirelength", "area", "power"};
inline constexpr std::array kComparisons{"<", "<=", ">", ">=", "==", "!="};

/// One line of the form `require figure comparison bound;`.
struct Requirement {
  std::string figure;  // as written: `frequency`, `luts` or `route.wirelength`
  std::string comparison;
  Value bound;
  SourceLoc loc;
};

constexpr double kMostEffort = 10;

struct Goals {
  /// The weight of each `Metric` in the objective. All are zero when the design names none.
  std::array<double, kMetricNames.size()> weights{};
  SourceLoc loc;
  std::vector<Requirement> requirements;
  /// How long to look for a better result, as a multiple of the default.
  std::optional<double> effort;

  double weight(Metric metric) const { return weights[static_cast<size_t>(metric)]; }
};

}  // namespace fabc
