// The `timing` pass, which reports the critical path and each clock's shortest period.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::timing {

PassInfo timingPass();

}  // namespace fabc::timing
