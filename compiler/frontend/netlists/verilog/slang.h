// Reading SystemVerilog with `read_slang`, which recent releases of Yosys have.
#pragma once

#include "compiler/frontend/netlists/verilog/places.h"
#include "compiler/frontend/netlists/verilog/top_module.h"
#include "compiler/frontend/netlists/verilog/yosys_process.h"

namespace fabc::verilog {

/// The file in which slang lists its diagnostics.
constexpr const char* kSlangReport = "slang.json";

/// Gives the command that reads `paths`, and adds to `job` the file of options that it names.
std::string slangCommand(std::span<const std::string> paths, const std::string& top,
                         const Settings& settings, YosysJob& job);

/// The errors, and the warnings that matter. `checks` are those of `removeSimulationCode`.
std::vector<Diagnostic> slangDiagnostics(const std::string& report, std::span<const size_t> checks,
                                         const VerilogDesign& design, Places& places);

/// Puts back what slang leaves out of its RTLIL: where wires are declared, and the order of ports.
std::string withDeclarations(llvm::StringRef rtlil, const VerilogDesign& design);

}  // namespace fabc::verilog
