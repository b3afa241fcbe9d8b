// Pairs the hard cells of two netlists. Like cells whose inputs are equal have equal outputs.
#pragma once

#include <string>

#include "compiler/proof/equivalence.h"

namespace fabc {

/// Gives each hard cell of `revised` the cell of its name in `golden` as its counterpart, and each
/// of its outputs the same bit of that. An output that nothing reads may have none. Returns why the
/// cells do not pair, or nothing. Their inputs remain to be compared.
std::string pairHardCells(const Netlist& golden, const Netlist& revised,
                          IdVector<CellId, CellId>& counterpart);

/// Counts the netlist's memories, products and user's blocks into the result.
void countHardCells(const Netlist& netlist, EquivalenceResult& result);

}  // namespace fabc
