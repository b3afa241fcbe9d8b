// Changing a list of passes before it is checked.
#pragma once

#include <map>

#include "compiler/pipeline/pass.h"

namespace fabc {

using PassList = std::vector<PassCall>;
using NamedPipelines = std::map<std::string, PassList>;

/// Replaces the name of each pipeline by its passes.
PassList expandPipelines(const PassList& calls, const NamedPipelines& named,
                         const Registry& registry);

/// The step that `route` names, or `route[2]` for the second of its name.
PassList::const_iterator findStep(const PassList& calls, std::string_view step);

/// Prints the passes in the syntax that `--passes` takes.
std::string pipelineText(const PassList& calls);

}  // namespace fabc
