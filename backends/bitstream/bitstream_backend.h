#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo bitstreamBackend();

}  // namespace fabc
