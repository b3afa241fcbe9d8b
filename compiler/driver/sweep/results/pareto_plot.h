#pragma once

#include "compiler/driver/sweep/results/means.h"

namespace fabc::sweep {

/// One metric against another, as inline SVG that the page's style colours. Empty if no
/// configuration has both.
std::string paretoPlot(const Means& means, const Standings& standings, size_t across, size_t up);

}  // namespace fabc::sweep
