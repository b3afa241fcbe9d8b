#include "compiler/driver/sweep/runners/interrupt.h"

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>
#include <thread>

#include "compiler/support/diagnostics.h"
#include "compiler/support/stopwatch.h"

namespace fabc::sweep {
namespace {

constexpr std::array kSignals{SIGINT, SIGTERM};

// Signals belong to the process, so all the sweeps of a program that uses the library share these.
std::atomic<int> caught = 0;
std::mutex handlersMutex;
size_t handlerUsers = 0;
std::array<struct sigaction, kSignals.size()> earlierActions;

class Handlers {
 public:
  Handlers() {
    const std::lock_guard lock(handlersMutex);
    if (handlerUsers++ > 0) return;
    struct sigaction action {};
    action.sa_handler = [](int signal) { caught = signal; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    for (size_t i = 0; i < kSignals.size(); ++i) {
      sigaction(kSignals[i], nullptr, &earlierActions[i]);
      // As in a shell's background job, which Ctrl-C is not meant for.
      if (earlierActions[i].sa_handler != SIG_IGN) sigaction(kSignals[i], &action, nullptr);
    }
  }
  Handlers(const Handlers&) = delete;
  Handlers& operator=(const Handlers&) = delete;
  ~Handlers() {
    const std::lock_guard lock(handlersMutex);
    if (--handlerUsers > 0) return;
    for (size_t i = 0; i < kSignals.size(); ++i)
      sigaction(kSignals[i], &earlierActions[i], nullptr);
    if (const int signal = caught.exchange(0)) std::raise(signal);
  }
};

}  // namespace

void runInterruptibly(const std::function<void()>& work) {
  const Handlers handlers;
  try {
    work();
  } catch (const Interrupted&) {
    // Seen only by a program that handles the signal itself.
    fail(Code::CannotObey, {}, "the sweep was interrupted");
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

}  // namespace fabc::sweep
