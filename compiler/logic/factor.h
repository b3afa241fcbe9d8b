// Turning covers, tables and netlists into compact and-inverter logic.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc {

/// The sum of `products`, algebraically factored.
Literal buildCover(Aig& aig, std::vector<LiteralList> products);

Literal buildFunction(Aig& aig, const TruthTable& function, std::span<const Literal> inputs);

/// The literal of each cell. Inputs and flip-flops become the graph's inputs, in cell order.
IdVector<CellId, Literal> buildNetlist(Aig& aig, const Netlist& netlist);

}  // namespace fabc
