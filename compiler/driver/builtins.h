// Registers the passes and back ends that come with fabc.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

Registry builtinRegistry();

}  // namespace fabc
