// A sweep's results as a web page.
#pragma once

#include "compiler/driver/sweep/results/point_result.h"

namespace fabc::sweep {

/// The page is one HTML file with no script, and it loads nothing else.
std::string resultsPage(const Sweep& sweep, std::span<const PointResult> results);

}  // namespace fabc::sweep
