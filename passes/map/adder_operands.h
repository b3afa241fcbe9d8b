// The LUTs before an adder, which cost nothing if its element has the pins to take them in.
#pragma once

#include <llvm/ADT/STLExtras.h>

#include "compiler/ir/netlist/netlist.h"

namespace fabc::map {

/// Whether an element with an adder can read both lists of nets.
template <class Nets, class Others>
bool fitBesideAdder(const Nets& nets, const Others& others, int lutSize) {
  return std::ssize(nets) +
             llvm::count_if(others,
                            [&](const auto& net) { return !llvm::is_contained(nets, net); }) <
         lutSize;
}

/// The LUTs that only an adder reads, and that fit into its element.
IdVector<CellId, bool> absorbedLuts(const Netlist& netlist, int lutSize);

/// Gives an adder its own copy of a shared LUT that it can then take in, if that is an inverter or
/// only adders read it.
Netlist withOwnOperands(Netlist netlist, int lutSize);

}  // namespace fabc::map
