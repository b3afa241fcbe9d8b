#include "compiler/driver/sweep/runners/limited_process.h"

#include <llvm/ADT/ScopeExit.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>

#include "compiler/support/interrupt.h"
#include "compiler/support/stopwatch.h"

namespace fabc::sweep {
namespace {

constexpr uint64_t kKibi = 1024;
constexpr double kShortestTick = 0.002;
constexpr double kLongestTick = 0.02;
/// A longer gap between two ticks is a suspension, which is not the point's doing.
constexpr double kLongestCountedGap = 1;

/// Resident memory, as Slurm counts it. A limit on addresses would also count what is only
/// reserved, such as a mapped activity file.
uint64_t residentBytes(pid_t process) {
  uint64_t size = 0;
  uint64_t pages = 0;
  std::ifstream(concat("/proc/", process, "/statm")) >> size >> pages;
  uint64_t bytes = pages * sysconf(_SC_PAGESIZE);
  std::ifstream children(concat("/proc/", process, "/task/", process, "/children"));
  for (pid_t child = 0; children >> child;) bytes += residentBytes(child);
  return bytes;
}

/// It is left to be reaped, so that its group's number cannot yet be another's.
bool hasEnded(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

[[noreturn]] void becomeWorker(const std::function<int()>& work) noexcept {
  setpgid(0, 0);
  // Slurm signals every process of a job. Dying of that first would look like a crash.
  std::signal(SIGTERM, SIG_IGN);
  std::signal(SIGINT, SIG_IGN);
  // Outside the terminal's own group, a write to it would stop us.
  std::signal(SIGTTOU, SIG_IGN);
  _exit(work());
}

}  // namespace

ProcessEnd runLimited(const std::function<int()>& work, const Limits& limits) {
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t parent = getppid();
  const pid_t child = fork();
  if (child < 0) fail(Code::LimitExceeded, {}, "cannot start a process: ", std::strerror(errno));
  if (child == 0) becomeWorker(work);
  setpgid(child, child);

  int status = 0;
  rusage usage{};
  const uint64_t mostBytes = limits.mebibytes * kKibi * kKibi;
  {
    const auto reap = llvm::make_scope_exit([&] {
      kill(-child, SIGKILL);
      wait4(child, &status, 0, &usage);
    });
    for (double seconds = 0; !hasEnded(child);) {
      if (getppid() != parent) throw Interrupted();
      if (seconds > limits.seconds) return {ProcessEnd::Kind::OutOfTime};
      if (residentBytes(child) > mostBytes) return {ProcessEnd::Kind::OutOfMemory};
      const Stopwatch tick;
      waitFor(std::clamp(seconds / 10, kShortestTick, kLongestTick));
      seconds += std::min(tick.seconds(), kLongestCountedGap);
    }
  }
  throwIfInterrupted();
  // A peak between two ticks counts too, or the verdict would be a matter of luck.
  if (usage.ru_maxrss * kKibi > mostBytes) return {ProcessEnd::Kind::OutOfMemory};
  if (WIFSIGNALED(status)) return {ProcessEnd::Kind::Signalled, WTERMSIG(status)};
  return {ProcessEnd::Kind::Exited, WEXITSTATUS(status)};
}

}  // namespace fabc::sweep
