// The parser of each netlist format. docs/reference/netlists.md says what each accepts.
#pragma once

#include "compiler/frontend/netlists/model.h"

namespace fabc::parsed {

Models parseBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);
Models parseBench(const SourceFile& file, Diagnostics& diagnostics);
Models parseAiger(const SourceFile& file);

/// Turns a `src` attribute into a location.
using Locate = llvm::function_ref<SourceLoc(std::string_view)>;
/// The module that Yosys marked as the top comes first, or else the only one that is no instance.
/// With `locate`, locations are in the Verilog that the JSON was made from.
Models parseYosysJson(const SourceFile& file, bool topIsChosen, Locate locate = nullptr);

struct VerilogOptions {
  std::string top;
  std::vector<std::string> includeFolders;
  std::vector<std::string> defines;  // NAME or NAME=VALUE
  SourceLoc loc;
};

/// Runs Yosys.
Models parseVerilog(std::span<const SourceFile* const> files, const VerilogOptions& options,
                    Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc::parsed
