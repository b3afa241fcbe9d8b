#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/frontend/language/modules.h"

namespace fabc {

/// Its own, and those of its base that `extends` leaves open.
std::vector<std::string> fabricParameters(Modules& modules, Definition fabric);

/// Without `check`, it accepts a fabric with dead pins, on which a stored bitstream may still work.
FabricSpec elaborateFabric(Modules& modules, Definition fabric,
                           std::span<const NamedValue> arguments, SourceLoc usedAt,
                           bool check = true);

}  // namespace fabc
