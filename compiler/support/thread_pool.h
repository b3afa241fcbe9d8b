// The threads on which passes run their parallel steps.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <memory>

namespace fabc {

/// Fork and join for steps as short as ten microseconds, which a pool built on condition
/// variables would spend on waking up. Callers split work by the problem, never by the number of
/// threads, so results do not depend on it.
class ThreadPool {
 public:
  /// `threads` counts the caller.
  explicit ThreadPool(unsigned threads);
  ~ThreadPool();

  /// Runs `task(0)` to `task(count - 1)`, and rethrows the exception of the lowest that threw.
  /// A call from inside a task runs on that task's thread.
  void forEach(size_t count, llvm::function_ref<void(size_t)> task);
  void both(llvm::function_ref<void()> first, llvm::function_ref<void()> second) {
    forEach(2, [&](size_t task) { task == 0 ? first() : second(); });
  }

  /// The cores that this process may use.
  static unsigned availableThreads();

 private:
  class Shared;
  std::unique_ptr<Shared> shared_;
};

}  // namespace fabc
