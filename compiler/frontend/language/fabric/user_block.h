// Reads the ports, the timing arcs and the model of a block that the user declares.
#pragma once

#include "compiler/frontend/language/section.h"
#include "compiler/ir/device/block_types.h"

namespace fabc {

/// `fields` reads `section`. The models of `others` may not define the same modules differently.
UserType readUserBlock(const Section& section, SectionReader& fields,
                       std::span<const BlockType> others, Sources& sources,
                       Diagnostics& diagnostics);

}  // namespace fabc
