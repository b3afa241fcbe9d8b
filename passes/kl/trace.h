#pragma once

#include "passes/kl/kl.h"

namespace fabc::kl {

/// A round as a student would work it on paper.
std::string traceText(const Hypergraph& graph, const KlRound& round, int number);

}  // namespace fabc::kl
