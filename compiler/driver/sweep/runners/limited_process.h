// Work in a process of its own, which may crash, hang or grow without harm to this one.
#pragma once

#include <functional>

#include "compiler/driver/sweep/sweep_file.h"

namespace fabc::sweep {

struct ProcessEnd {
  enum class Kind : uint8_t { Exited, Signalled, OutOfTime, OutOfMemory };

  Kind kind = Kind::Exited;
  int number = 0;  // the exit status, or the signal
};

/// Forks, so the caller must have no other thread. `work` returns the exit status, and leads a
/// process group. The limits cover the programs that it starts, and none of those outlives it.
ProcessEnd runLimited(const std::function<int()>& work, const Limits& limits);

}  // namespace fabc::sweep
