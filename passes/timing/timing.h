#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::timing {

PassInfo timingPass();

}  // namespace fabc::timing
