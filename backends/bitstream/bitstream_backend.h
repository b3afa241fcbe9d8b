// The `bitstream` back end, which writes the configuration bits and the files that decode them.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

BackendInfo bitstreamBackend();

}  // namespace fabc
