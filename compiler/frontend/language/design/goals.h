#pragma once

#include "compiler/frontend/language/evaluate.h"
#include "compiler/ir/goals.h"

namespace fabc {

/// `delay`, or a weighted sum such as `2 * delay + area`.
void readObjective(const ast::Expr& expr, const Scope& scope, Goals& goals);
/// `frequency >= 100 MHz`.
Requirement readRequirement(const ast::Expr& expr, const Scope& scope);

}  // namespace fabc
