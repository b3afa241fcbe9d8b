// Reads a fabric's evaluated fields into a `FabricSpec`.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/frontend/language/fabric/technology.h"
#include "compiler/frontend/language/section.h"

namespace fabc {

/// Checks a fabric's fields, and takes from `technology` the delays and loads that it leaves out.
FabricSpec readFabricFields(const Section& fabric, const Technology& technology, Sources& sources,
                            Diagnostics& diagnostics);

}  // namespace fabc
