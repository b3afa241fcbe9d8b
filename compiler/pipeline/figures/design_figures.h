#pragma once

#include "compiler/pipeline/stage.h"

namespace fabc {

/// Puts at the head of the report what is counted on the finished design, not told by one pass.
void addDesignFigures(Design& design);
/// `section.key` for those that will be numbers, once the design has `stages`.
std::vector<std::string> designFigureNames(const Design& design, Stages stages);

}  // namespace fabc
