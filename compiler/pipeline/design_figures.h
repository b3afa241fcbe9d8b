#pragma once

#include "compiler/ir/design.h"

namespace fabc {

/// Puts at the head of the report what is counted on the finished design, not told by one pass.
void addDesignFigures(Design& design);

}  // namespace fabc
