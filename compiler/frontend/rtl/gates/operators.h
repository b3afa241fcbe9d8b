// Builds the operations that have no state and make no decision, with Verilog's meaning.
#pragma once

#include "compiler/frontend/rtl/gates/lowering.h"

namespace fabc::rtl {

/// The nets that `buildOperator` reads. A sum takes in the sums and products that only it reads.
Signal operandsOf(const Op& op, const Lowering& lowering);
Literals buildOperator(const Op& op, Lowering& lowering);

/// The low `width` bits of a product, a quotient, a remainder or a shift of these two.
Literals buildCostly(OpKind kind, const Word& a, const Word& b, size_t width, Lowering& lowering);

}  // namespace fabc::rtl
