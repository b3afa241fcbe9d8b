// The parser of each netlist format. docs/reference/netlists.md says what each accepts.
#pragma once

#include "compiler/frontend/netlists/model.h"
#include "compiler/frontend/netlists/yosys/yosys_module.h"

namespace fabc::parsed {

Models parseBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);
Models parseBench(const SourceFile& file, Diagnostics& diagnostics);
Models parseAiger(const SourceFile& file);

/// The module called `name`, or if that is empty the one that Yosys marked, or else the only one
/// that is no instance.
const YosysModule& findTop(std::span<const YosysModule> modules, const std::string& name,
                           const SourceFile& file, SourceLoc namedAt);
/// For modules of gates, flip-flops and LUTs. The top comes first.
Models convertYosysModules(std::span<const YosysModule> modules, const YosysModule& top);

}  // namespace fabc::parsed
