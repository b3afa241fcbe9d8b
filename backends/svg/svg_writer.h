// The `svg` back end, which draws a fabric, a plane or a grid.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo svgBackend();

}  // namespace fabc
