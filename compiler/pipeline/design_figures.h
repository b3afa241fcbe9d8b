#pragma once

#include "compiler/ir/design.h"

namespace fabc {

/// Puts at the head of the report what is counted on the finished design, not told by one pass.
void addDesignFigures(Design& design);
/// `section.key` for those that are numbers.
std::vector<std::string> designFigureNames(bool packed, bool widthKnown);

}  // namespace fabc
