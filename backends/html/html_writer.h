// The `html` back end, which writes the report as one page with a map.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

/// Whether `folder` holds the page of a run that failed, which no report lists.
bool holdsFailurePage(const std::string& folder);

BackendInfo htmlBackend();

}  // namespace fabc
