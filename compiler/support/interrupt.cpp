#include "compiler/support/interrupt.h"

#include <atomic>
#include <map>
#include <mutex>
#include <thread>

#include "compiler/support/diagnostics.h"
#include "compiler/support/stopwatch.h"

namespace fabc {
namespace {

// Signals belong to the process, so all the threads of a program that uses the library share these.
std::atomic<int> caught = 0;
std::mutex handlersMutex;
size_t handlerUsers = 0;
std::map<int, struct sigaction> earlierActions;

class Handlers {
 public:
  explicit Handlers(const std::vector<int>& signals) {
    const std::lock_guard lock(handlersMutex);
    ++handlerUsers;
    struct sigaction action {};
    action.sa_handler = [](int signal) { caught = signal; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    for (const int signal : signals) {
      const auto [earlier, isNew] = earlierActions.try_emplace(signal);
      if (!isNew) continue;
      sigaction(signal, nullptr, &earlier->second);
      // As in a shell's background job, which Ctrl-C is not meant for.
      if (earlier->second.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
    }
  }
  Handlers(const Handlers&) = delete;
  Handlers& operator=(const Handlers&) = delete;
  ~Handlers() {
    const std::lock_guard lock(handlersMutex);
    if (--handlerUsers > 0) return;
    for (const auto& [signal, action] : earlierActions) sigaction(signal, &action, nullptr);
    earlierActions.clear();
    if (const int signal = caught.exchange(0)) std::raise(signal);
  }
};

}  // namespace

void runInterruptibly(std::string_view what, const std::vector<int>& signals,
                      const std::function<void()>& work) {
  const Handlers handlers(signals);
  try {
    work();
  } catch (const Interrupted&) {
    // Seen only by a program that handles the signal itself.
    fail(Code::CannotObey, {}, what, " was interrupted");
  }
}

void throwIfInterrupted() {
  if (caught != 0) throw Interrupted();
}

void waitFor(double seconds) {
  constexpr double kSlice = 0.05;
  for (const Stopwatch watch; caught == 0 && watch.seconds() < seconds;)
    std::this_thread::sleep_for(std::chrono::duration<double>(std::min(kSlice, seconds)));
  throwIfInterrupted();
}

}  // namespace fabc
