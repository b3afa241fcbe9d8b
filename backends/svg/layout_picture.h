// Draws a plane or a grid as SVG.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "backends/svg/overlays.h"
#include "compiler/ir/design.h"

namespace fabc {

/// Draws the layout, its trees if it has any, and what `overlayOn` draws on the same canvas.
std::string layoutPicture(const Design& design,
                          llvm::function_ref<Overlay(const Canvas&)> overlayOn);

}  // namespace fabc
