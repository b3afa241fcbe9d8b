// Reads timing constraints in SDC.
#pragma once

#include "compiler/frontend/timing/timing_builder.h"

namespace fabc {

/// The files are one script, so a variable of one is known in the next.
void readSdc(std::span<const SourceFile* const> files, ConstraintTargets& targets,
             TimingBuilder& builder, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc
