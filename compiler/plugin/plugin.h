// Loading plugins, and turning what they declare into passes and back ends like our own.
#pragma once

#include "compiler/pipeline/pass.h"
#include "fabc/plugin.h"

namespace fabc {

/// The library stays loaded until the process ends.
void loadPlugin(const std::string& path, SourceLoc namedAt, Registry& registry);

/// `origin` names the plugin in messages.
void addPlugin(const std::function<void(api::Registry&)>& declare, const std::string& origin,
               SourceLoc namedAt, Registry& registry);

}  // namespace fabc
