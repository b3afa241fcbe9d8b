// The threads, the seed and the callbacks that a pass is given.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "compiler/support/stopwatch.h"
#include "compiler/support/thread_pool.h"

namespace fabc {

class Diagnostics;
class Fabric;
class Sources;

/// What one compilation lends to the algorithms that it runs.
struct Context {
  ThreadPool& pool;
  uint64_t seed = 1;
  /// A long pass calls this, from its own thread, to say what it is doing.
  std::function<void(const std::string&)> progress = [](const std::string&) {};
  /// Prints what the user asked to see on the standard output.
  std::function<void(std::string_view)> print = [](std::string_view) {};
  /// Where a pass opens the files that its options name, and leaves warnings. The manager's
  /// passes always have both.
  Sources* sources = nullptr;
  Diagnostics* diagnostics = nullptr;
  /// Reads the text of a `fabric.fab`, since a pass cannot call the front end itself.
  std::shared_ptr<const Fabric> (*readFabric)(std::string_view text) = nullptr;
  /// Whether the result is going onto the fabric, or is only a netlist.
  bool forFabric = false;
  /// The watch starts with the compilation.
  Stopwatch watch;
};

}  // namespace fabc
