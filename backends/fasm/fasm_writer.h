// The `fasm` back end, which writes the configuration as canonical FASM.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo fasmBackend();

}  // namespace fabc
