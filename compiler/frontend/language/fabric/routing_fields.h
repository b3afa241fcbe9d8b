#pragma once

#include "compiler/frontend/language/fabric/electrical_reader.h"
#include "compiler/ir/device/fabric_spec.h"

namespace fabc {

/// Reads a fabric's `routing` block into `spec`, whose cluster and process are already there.
void readRoutingFields(const Section& routing, const Technology* tables, FabricSpec& spec,
                       Diagnostics& diagnostics);

}  // namespace fabc
