// Draws a design on its fabric as SVG.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

/// Draws a placed design, with its wires and its critical path once it is routed. `marked` is a net
/// to highlight, if it is valid.
std::string fabricPicture(const Design& design, BlockId marked);

}  // namespace fabc
