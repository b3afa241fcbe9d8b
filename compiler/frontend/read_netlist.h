#pragma once

#include "compiler/ir/netlist.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// The extension that tells a file's format: in lower case, and from before any `.gz`.
std::string formatExtension(std::string_view path);

/// Reads a netlist file of any supported format. Errors about the file itself point at `namedAt`.
Netlist readNetlist(const std::string& path, SourceLoc namedAt, Sources& sources,
                    Diagnostics& diagnostics);

Netlist readBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc
