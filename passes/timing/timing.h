#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

PassInfo timingPass();

}  // namespace fabc
