#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// The partition file of hMETIS.
BackendInfo blocksBackend();
/// A netlist for each part, and a top.
BackendInfo partsBackend();

}  // namespace fabc
