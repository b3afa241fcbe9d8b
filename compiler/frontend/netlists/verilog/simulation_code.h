// Removes what only a simulator runs, on much of which Yosys would stop.
#pragma once

#include "compiler/frontend/netlists/verilog/copies.h"
#include "compiler/frontend/netlists/verilog/outline.h"

namespace fabc::verilog {

/// A check calls a task of this name and its token's index. Since no such task exists, Yosys fails
/// exactly if it reaches the call, and says which it was even where it knows no line.
constexpr llvm::StringLiteral kCheckTask = "fabc_check_";

/// Blanks assertions, and calls such as `$display` and `$finish`. An `$error` outside procedures
/// stays. Returns the checks: calls that stop an `initial` block for some values of the parameters.
std::vector<size_t> removeSimulationCode(const Tokens& tokens, const Outline& outline,
                                         Copies& copies);

}  // namespace fabc::verilog
