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

/// Gives an adder its own copy of a LUT that only adders read, if it can then take that in.
Netlist withOwnOperands(Netlist netlist, int lutSize);

}  // namespace fabc::map
