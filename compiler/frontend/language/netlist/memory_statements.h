// The declaration of a memory in a netlist, and the statements that write it.
#pragma once

#include "compiler/frontend/language/netlist/signal_expressions.h"

namespace fabc {

/// `source` is the file that declares it, beside which a file of its contents is sought.
inference::SourceMemory describeMemory(const ast::Statement& declaration, std::string path,
                                       SignalEvaluator& evaluator, const SourceFile& source,
                                       Sources& sources);

/// Returns false unless the assignment's target is a word of a memory, or a part of one.
bool writeMemory(const ast::Statement& assignment, Literal enable, SignalEvaluator& evaluator);

}  // namespace fabc
