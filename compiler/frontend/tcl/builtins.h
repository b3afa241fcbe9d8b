// The commands that are Tcl's own.
#pragma once

#include "compiler/frontend/tcl/interpreter.h"

namespace fabc::tcl {

/// Variables, `expr`, conditions, loops, procedures and `source`.
void defineControl(Interpreter& tcl);
/// Lists and strings.
void defineLists(Interpreter& tcl);

std::string evaluateExpression(Interpreter& tcl, const Word& expression);
bool isTrue(const Word& value);

}  // namespace fabc::tcl
