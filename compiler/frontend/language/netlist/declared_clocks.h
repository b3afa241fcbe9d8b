// Keeps the knowledge that an input was declared as a `clock`, where the logic does not show it.
#pragma once

#include "compiler/frontend/language/syntax/ast.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

void markDeclaredClocks(std::span<const ast::Statement> statements, Netlist& netlist);

}  // namespace fabc
