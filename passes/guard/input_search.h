// Searches for inputs and a function with which one LUT switches less.
#pragma once

#include "passes/guard/neighbourhood.h"

namespace fabc::guard {

/// The cheapest inputs and function for the neighbourhood's LUT that its patterns allow, if they
/// save enough to be worth a proof.
std::optional<Rewrite> proposeRewrite(const Workspace& workspace,
                                      const Neighbourhood& neighbourhood);

}  // namespace fabc::guard
