#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/frontend/language/fabric/electrical_reader.h"

namespace fabc {

/// Reads a fabric's `routing` block into `spec`, whose cluster and process are already there.
void readRoutingFields(const Section& routing, const Technology* tables, FabricSpec& spec,
                       Diagnostics& diagnostics);

}  // namespace fabc
