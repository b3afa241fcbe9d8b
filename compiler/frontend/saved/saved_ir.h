// Loads a design from saved IR.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/ir/design.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// Reads what `--emit ir` wrote, and checks all of it. With a `replacement` for its fabric, the
/// routing is dropped, and the rest must suit the new one.
Design readSavedIr(const SourceFile& file, const std::shared_ptr<const Fabric>& replacement,
                   Sources& sources,
                   llvm::function_ref<std::shared_ptr<const Fabric>(const SourceFile&)> readFabric);

}  // namespace fabc
