// Reads the switching activity of a design's nets from a file.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "compiler/ir/netlist/stimulus.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

struct ActivityFile {
  std::string path;
  /// The design's instance in the file. By default it is the one in which most names match.
  std::optional<std::string> scope;
  SourceLoc loc;
};

/// The netlist's stimulus, with what a VCD, SAIF or ACE file says of its nets.
std::shared_ptr<const Stimulus> readActivity(const ActivityFile& file, const Netlist& netlist,
                                             Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc
