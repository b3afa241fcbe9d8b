#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The members of a design that constrain cells and ports.
const std::vector<std::string>& constraintKeys();

/// Resolves their names, and marks what they match.
void applyConstraints(std::span<const ast::Member* const> members, const Scope& scope,
                      const FabricSpec& fabric, Netlist& netlist, Diagnostics& diagnostics);

}  // namespace fabc
