// Reads the `routing` section of a fabric.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/frontend/language/fabric/electrical_reader.h"

namespace fabc {

/// The result goes into `spec`, whose cluster and process must already be there.
void readRoutingFields(const Section& routing, const Technology* tables, FabricSpec& spec,
                       Diagnostics& diagnostics);

}  // namespace fabc
