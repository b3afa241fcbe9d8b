// Reads a netlist in any format, and flattens it.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

bool isVerilog(std::string_view path);

struct NetlistFiles {
  /// Only Verilog may come in several files.
  std::vector<std::string> paths;
  std::string top;
  std::vector<std::string> includeFolders;
  std::vector<std::string> defines;
  /// Where the files are named, for errors about the files themselves.
  SourceLoc loc;
};

Netlist readNetlist(const NetlistFiles& files, Sources& sources, Diagnostics& diagnostics);

Netlist readBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc
