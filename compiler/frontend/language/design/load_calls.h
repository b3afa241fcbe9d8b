// `load(...)`, as the value of a design's field.
#pragma once

#include "compiler/frontend/activity/read_activity.h"
#include "compiler/frontend/language/evaluate.h"
#include "compiler/frontend/netlists/read_netlist.h"

namespace fabc {

bool isLoadCall(const ast::Expr* field);
/// Reads `load("a.v", "b.v", top = "cpu", include = ["rtl"], define = ["FAST"])`. Its paths are
/// relative to the folder of `file`.
NetlistFiles netlistFilesOf(const ast::Expr& call, const Scope& scope, const SourceFile& file,
                            const std::vector<std::string>& searchPath);
/// Reads `load("run.vcd", scope = "tb.dut")`.
ActivityFile activityFileOf(const ast::Expr& call, const Scope& scope, const SourceFile& file);

}  // namespace fabc
