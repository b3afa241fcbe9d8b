// Plots a sweep's configurations and their Pareto front.
#pragma once

#include "compiler/driver/sweep/results/means.h"

namespace fabc::sweep {

/// Plots one metric against another, as inline SVG that the page's style colours. The text is empty
/// if no configuration has both.
std::string paretoPlot(const Means& means, const Standings& standings, size_t across, size_t up);

}  // namespace fabc::sweep
