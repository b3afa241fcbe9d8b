// Splits a function so that some of its inputs pass one LUT, and the others two.
#pragma once

#include <optional>
#include <vector>

#include "compiler/ir/netlist/truth_table.h"

namespace fabc::tighten {

/// A function of more inputs than a LUT has. Input 0 is the low bit of a row's number.
struct WideFunction {
  int inputs = 0;
  std::vector<bool> rows;
};

struct Decomposition {
  /// Each reads the bound inputs, in their order.
  std::vector<TruthTable> inner;
  /// It reads the other inputs, and then the inner functions.
  TruthTable outer;
};

/// Ashenhurst and Curtis's decomposition for the inputs in the mask `bound`, if at most `mostInner`
/// functions of them tell all that matters.
std::optional<Decomposition> decompose(const WideFunction& function, uint32_t bound, int mostInner);

}  // namespace fabc::tighten
