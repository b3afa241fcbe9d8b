// Lee's maze router as hardware. See docs/guide/hardware.md.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo routerVerilogBackend();

}  // namespace fabc
