// Prints a generated fabric in the language, so that it reads back the same.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

std::string fabricText(const FabricSpec& spec);

/// The names are in the order of `SwitchBox`.
const std::vector<std::string>& switchBoxNames();

}  // namespace fabc
