// Turns a `fabric` declaration and its arguments into a `Fabric`.
#pragma once

#include "compiler/frontend/language/modules.h"
#include "compiler/ir/device/fabric.h"

namespace fabc {

/// The fabric's own parameters, and those of its base that `extends` leaves open.
std::vector<std::string> fabricParameters(Modules& modules, Definition fabric);

/// Without `check`, it accepts a fabric with dead pins, on which a stored bitstream may still work.
std::shared_ptr<const Fabric> elaborateFabric(Modules& modules, Definition fabric,
                                              std::span<const NamedValue> arguments,
                                              SourceLoc usedAt, bool check = true);

}  // namespace fabc
