// The `ir` back end, which saves a design so that a later run can go on from it.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// docs/reference/saved-ir.md gives the format.
std::string savedIrText(const Design& design);

BackendInfo irBackend();

}  // namespace fabc
