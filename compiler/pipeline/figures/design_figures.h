// The figures of the report that are counted on the finished design.
#pragma once

#include "compiler/pipeline/stage.h"

namespace fabc {

/// Adds the figures that no one pass reports, at the head of the report.
void addDesignFigures(Design& design);
/// Lists as `section.key` the figures that will be numbers once the design has `stages`.
std::vector<std::string> designFigureNames(const Design& design, Stages stages);

}  // namespace fabc
