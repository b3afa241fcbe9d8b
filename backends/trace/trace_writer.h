// The `trace` back end, which writes where the run's time went, for Perfetto.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo traceBackend();

}  // namespace fabc
