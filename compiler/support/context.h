#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "compiler/support/thread_pool.h"

namespace fabc {

/// What one compilation lends to the algorithms that it runs.
struct Context {
  ThreadPool& pool;
  uint64_t seed = 1;
  /// Told what a long stage is doing. Called from the pass's own thread.
  std::function<void(const std::string&)> progress = [](const std::string&) {};
};

}  // namespace fabc
