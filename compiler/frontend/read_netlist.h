#pragma once

#include "compiler/ir/netlist.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// The extension that tells a file's format: in lower case, and from before any `.gz`.
std::string formatExtension(std::string_view path);
bool isVerilog(std::string_view path);

struct NetlistFiles {
  /// Only Verilog may come in several.
  std::vector<std::string> paths;
  std::string top;
  std::vector<std::string> includeFolders;
  std::vector<std::string> defines;
  /// Where they are named, for errors about the files themselves.
  SourceLoc loc;
};

Netlist readNetlist(const NetlistFiles& files, Sources& sources, Diagnostics& diagnostics);

Netlist readBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc
