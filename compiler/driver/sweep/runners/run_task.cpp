// The process of one point. It watches a second one, which does the build.
#include <fcntl.h>
#include <llvm/Support/FileSystem.h>
#include <sys/stat.h>
#include <unistd.h>

#include <condition_variable>
#include <csignal>
#include <cstring>
#include <fstream>
#include <thread>

#include "compiler/driver/builtins.h"
#include "compiler/driver/commands/commands.h"
#include "compiler/driver/sweep/results/result_store.h"
#include "compiler/driver/sweep/runners/limited_process.h"
#include "compiler/driver/sweep/runners/program.h"
#include "compiler/driver/sweep/runners/task.h"
#include "compiler/driver/sweep/state_files.h"
#include "compiler/support/interrupt.h"

namespace fabc::sweep {
namespace {

constexpr int kCannotReport = 100;

/// Lists a build's sources as they are opened, so that they are known even if it is stopped. It
/// also ends the build if the watching process is killed.
class SourceLog {
 public:
  SourceLog(const Sources& sources, const std::string& path, pid_t watcher)
      : sources_(sources), file_(path), thread_([this, watcher] { follow(watcher); }) {}
  SourceLog(const SourceLog&) = delete;
  SourceLog& operator=(const SourceLog&) = delete;
  ~SourceLog() {
    {
      const std::lock_guard lock(mutex_);
      finished_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }

 private:
  void follow(pid_t watcher) {
    constexpr std::chrono::milliseconds kInterval(20);
    std::unique_lock lock(mutex_);
    for (size_t written = 0;; wake_.wait_for(lock, kInterval)) {
      if (getppid() != watcher) kill(0, SIGKILL);
      for (const auto names = sources_.names(); written < names.size(); ++written) {
        // The rest are options and the library, which the arguments and the program stand for.
        if (llvm::sys::fs::is_regular_file(names[written])) file_ << names[written] << '\0';
      }
      if (!file_.flush()) _exit(kCannotReport);
      if (finished_) return;
    }
  }

  const Sources& sources_;
  std::ofstream file_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::thread thread_;
};

/// Leaves `sources`, `verdict` and the build's own files in `scratch`. Returns the `Outcome`.
int build(const Task& task, const std::string& scratch, pid_t watcher) {
  // What Yosys leaves when it is stopped goes with the rest. It gives this path to a shell, which
  // must not see the user's name for the folder.
  const int descriptor = ::open(scratch.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return kCannotReport;
  setenv("TMPDIR", concat("/proc/", getpid(), "/fd/", descriptor).c_str(), 1);
  Terminal silent([](std::string_view) {}, [](std::string_view) {});
  Invocation invocation{silent, builtinRegistry()};
  std::vector<std::string> words = task.arguments;
  // Points keep all the cores busy, and a result does not depend on threads.
  words.insert(words.end(), {"-j", "1", "-o", scratch});
  try {
    const SourceLog log(invocation.sources, scratch + "/sources", watcher);
    invocation.diagnostics.attempt([&] { buildCommand(Arguments("build", words), invocation); });
  } catch (const ErrorsReported&) {
    // The first is the verdict.
  }
  const std::vector<Diagnostic>& all = invocation.diagnostics.all();
  const auto error = llvm::find_if(
      all, [](const Diagnostic& found) { return outcomeOf(found.code) != Outcome::Warning; });
  std::ofstream verdict(scratch + "/verdict");
  if (error == all.end()) {
    verdict << status::kOk << '\0' << '\0';
  } else {
    const std::string place =
        error->loc.valid() && !invocation.sources.isOnCommandLine(error->loc)
            ? concat(invocation.sources.file(error->loc.file).name, ':', error->loc.line, ": ")
            : "";
    verdict << codeName(error->code) << '\0' << printable(place + error->message) << '\0';
  }
  if (!verdict.flush()) return kCannotReport;
  return error == all.end() ? 0 : static_cast<int>(outcomeOf(error->code));
}

/// Returns whether the same inputs would end the same way.
bool judge(const ProcessEnd& end, const std::string& scratch, const TaskFolder& folder,
           PointResult& result) {
  const auto set = [&](std::string_view status, std::string reason) {
    result.status = status;
    result.reason = std::move(reason);
  };
  const std::vector<std::string> verdict = zeroEndedTexts(contentOf(scratch + "/verdict"));
  if (end.kind == ProcessEnd::Kind::OutOfTime) {
    set(status::kTimeLimit, concat("it took more than ", result.limits.seconds, " s"));
  } else if (end.kind == ProcessEnd::Kind::OutOfMemory) {
    set(status::kMemoryLimit, concat("it took more than ", result.limits.mebibytes, " MiB"));
  } else if (end.kind == ProcessEnd::Kind::Signalled) {
    set(status::kCrashed, concat("signal ", end.number, folder.lastWords()));
  } else if (end.number == kCannotReport) {
    set(codeName(Code::CannotWrite), "cannot write in " + quote(scratch));
  } else if (verdict.size() != 2) {
    set(status::kCrashed, concat("exit status ", end.number, folder.lastWords()));
  } else {
    set(verdict[0], verdict[1]);
    if (result.isOk()) result.figures = figuresOfReport(Sources().open(scratch + "/report.json"));
    // Bad input may be a file that is missing, and is quickly found again.
    return result.isOk() || end.number == static_cast<int>(Outcome::Infeasible);
  }
  return result.status == status::kTimeLimit || result.status == status::kMemoryLimit;
}

/// By the file system's clock, which on a cluster is not this machine's.
std::pair<int64_t, int64_t> lastChangeOf(const std::string& path) {
  struct stat info {};
  if (stat(path.c_str(), &info) != 0 || !S_ISREG(info.st_mode)) return {};
  return {info.st_ctim.tv_sec, info.st_ctim.tv_nsec};
}

}  // namespace

void runTask(const TaskFolder& folder) {
  const Task task = folder.task();
  // Slurm may run a task again.
  const std::string scratch = makeUniqueFolder(folder.path(), "build-");
  if (chdir(task.sweepFolder.c_str()) != 0)
    fail(Code::CannotRead, {}, "cannot enter ", quote(task.sweepFolder), ": ",
         std::strerror(errno));
  std::ofstream(scratch + "/started").put('\n');
  const auto started = lastChangeOf(scratch + "/started");

  ProcessEnd end;
  const pid_t self = getpid();
  runInterruptibly("the sweep", {SIGINT, SIGTERM}, [&] {
    end = runLimited([&] { return build(task, scratch, self); }, task.limits);
  });

  PointResult result{
      .program = identityOf("/proc/self/exe"), .arguments = task.arguments, .limits = task.limits};
  bool lasts = judge(end, scratch, folder, result);
  // The build may have read a file before it changed, or after.
  const auto spoil = [&](const std::string& path) {
    result.inputs[path] = "changed";
    lasts = false;
  };
  const std::vector<std::string> opened = zeroEndedTexts(contentOf(scratch + "/sources"));
  for (const std::string& path : inputsOf(task.arguments, opened)) {
    result.inputs[path] = digestOfFile(path);
    if (lastChangeOf(path) > started) spoil(path);
  }
  for (const std::string& path : opened) {
    if (!llvm::sys::fs::is_regular_file(path)) spoil(path);
  }
  removeFolder(scratch);
  if (lasts) storeResult(task.store, result);
  folder.writeResult(result);
}

}  // namespace fabc::sweep
