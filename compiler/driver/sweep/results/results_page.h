#pragma once

#include "compiler/driver/sweep/results/point_result.h"

namespace fabc::sweep {

/// One HTML file with no script, which asks for nothing else.
std::string resultsPage(const Sweep& sweep, std::span<const PointResult> results);

}  // namespace fabc::sweep
