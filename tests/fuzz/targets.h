// A fuzz target for each parser of ours. docs/internals/testing.md says how to run them.
#pragma once

#include <span>
#include <string_view>

#include "tests/fuzz/workspace.h"

namespace fabc::fuzz {

struct Trial;

struct Target {
  /// The name is also that of the target's folder in `tests/fuzz/corpus`.
  std::string name;
  void (*read)(Trial& trial);

  /// The errors with which `bytes` is refused, as a user sees them, or nothing if it is accepted.
  /// Throws on an internal fault, and if what was accepted is not sound.
  std::string errorsFor(std::string_view bytes, const Workspace& workspace) const;
};

std::span<const Target> allTargets();

}  // namespace fabc::fuzz
