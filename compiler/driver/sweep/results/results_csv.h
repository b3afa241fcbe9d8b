// A sweep's tables, with a row for each point. No text in them is a formula to a spreadsheet.
#pragma once

#include "compiler/driver/sweep/results/point_result.h"

namespace fabc::sweep {

/// The figures that every run gives alike, starting with the three that are plotted.
std::string resultsCsv(const Sweep& sweep, std::span<const PointResult> results);
/// Time and memory, which differ between runs.
std::string runtimeCsv(const Sweep& sweep, std::span<const PointResult> results);

}  // namespace fabc::sweep
