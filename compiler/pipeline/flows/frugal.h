// The search of `minimize power` for the most frugal flow that is fast enough.
#pragma once

#include "compiler/pipeline/flows/attempt.h"
#include "compiler/pipeline/flows/plan.h"

namespace fabc {

/// Tries the plan's candidates, and reports against its reference what each pass saved.
Attempt mostFrugal(const Plan& plan, const Design& start, const Context& context);

}  // namespace fabc
