// The whole fabric as synthesisable Verilog. See docs/guide/hardware.md.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo fabricVerilogBackend();

}  // namespace fabc
