// Reads a design's constraints, and attaches them to its netlist.
#pragma once

#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/device/fabric.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// The members of a design that constrain cells and ports.
const std::vector<std::string>& constraintKeys();

/// Resolves the names in `members`, and gives a `ConstraintSet` to each cell and port they match.
void applyConstraints(std::span<const ast::Member* const> members, const Scope& scope,
                      const Fabric& fabric, Netlist& netlist, Diagnostics& diagnostics);

}  // namespace fabc
