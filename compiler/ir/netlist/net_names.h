// Gives every net a name that a netlist writer can use, and finds nets by their further names.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

struct NetNames {
  IdVector<CellId, std::string> nets;
  /// An output whose name differs from its driver's needs a wire between the two.
  std::vector<std::string> outputs;
};

/// A distinct name for every net, for a writer whose format `spell`s names. Ports have first claim,
/// then flip-flops. A LUT takes the name of an output that it drives. An output that is an input of
/// the same name keeps that name, unless `portsMustDiffer`. A tri-state output and its enable
/// share their names with no net.
NetNames nameNets(const Netlist& netlist, llvm::function_ref<std::string(std::string_view)> spell,
                  bool portsMustDiffer = false);

/// Each alias with its net, where the netlist still has a cell of the net's name.
std::vector<std::pair<std::string_view, CellId>> aliasedNets(const Netlist& netlist);

}  // namespace fabc
