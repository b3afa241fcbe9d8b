// Prints the steps of Kernighan and Lin's method.
#pragma once

#include "passes/kl/kl.h"

namespace fabc::kl {

/// Shows a round as a student would work it on paper.
std::string traceText(const Hypergraph& graph, const KlRound& round, int number);

}  // namespace fabc::kl
