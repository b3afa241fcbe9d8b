// Turns a `plane` or a `grid` declaration into a `Layout`.
#pragma once

#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/problems/layout.h"

namespace fabc {

/// The declaration's parameters must be bound in `scope`.
Layout elaborateLayout(const ast::Declaration& declaration, Scope scope, Diagnostics& diagnostics);

/// Reports terminals that are inside an obstacle, off the grid, or in a cell of another net.
void checkTerminals(const Layout& layout, Diagnostics& diagnostics);

}  // namespace fabc
