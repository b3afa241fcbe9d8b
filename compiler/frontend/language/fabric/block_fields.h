// Reads the `ram`, `multiplier` and `block` sections of a fabric.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/frontend/language/section.h"

namespace fabc {

/// The blocks go into `spec`, which must have all else but its obstacles.
void readBlockFields(SectionReader& fabric, FabricSpec& spec, Sources& sources,
                     Diagnostics& diagnostics);

/// Fails if a block at a given tile leaves the core, or lies on an obstacle or on another block.
/// Two types may not claim one column either.
void checkBlockPlaces(const FabricSpec& spec);

/// Reads one time for each of `count` things, or one for all of them.
std::vector<double> readDelays(const Value& value, std::string_view name, size_t count,
                               std::string_view things);

}  // namespace fabc
