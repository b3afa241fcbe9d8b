#pragma once

#include "compiler/pipeline/pass.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// The passes and back ends that come with fabc.
Registry builtinRegistry();

/// The passes to run: those `given`, or else the whole flow. The goals set the options that are
/// left open.
std::vector<PassCall> pipelineFor(const Design& design,
                                  const std::optional<std::vector<PassCall>>& given,
                                  Diagnostics& diagnostics);

}  // namespace fabc
