#include <llvm/ADT/ScopeExit.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>

#include <csignal>
#include <list>

#include "compiler/driver/sweep/runners/run.h"
#include "compiler/driver/sweep/state_files.h"
#include "compiler/support/interrupt.h"

namespace fabc::sweep {
namespace {

constexpr std::string_view kFolderPrefix = "local-";
constexpr double kPollSeconds = 0.005;

struct Started {
  size_t point;
  TaskFolder folder;
  llvm::sys::ProcessInfo process;
};

Started start(const Run& run, size_t point, const std::string& batch) {
  const TaskFolder folder(concat(batch, '/', point));
  folder.writeTask(run.taskFor(point));
  const std::string log = folder.logPath();
  std::string error;
  bool failed = false;
  const llvm::sys::ProcessInfo process = llvm::sys::ExecuteNoWait(
      run.program, {run.program, "sweep", "--task", folder.path()}, llvm::None,
      {llvm::StringRef(), llvm::StringRef(log), llvm::StringRef(log)}, 0, &error, &failed);
  if (failed) fail(Code::CannotRead, {}, "cannot run ", quote(run.program), ": ", error);
  return {point, folder, process};
}

void collect(Run& run, const Started& task) {
  // Ctrl-C reaches the tasks too.
  throwIfInterrupted();
  if (std::optional<PointResult> result = task.folder.result())
    run.finish(task.point, std::move(*result));
  else
    run.giveUp(task.point, status::kLost, "its process left no result" + task.folder.lastWords());
  removeFolder(task.folder.path());
}

}  // namespace

void runLocally(Run& run, size_t atOnce) {
  // A run that was killed may have left some.
  for (const std::string& path : pathsIn(run.workFolder)) {
    if (llvm::sys::path::filename(path).startswith(kFolderPrefix)) removeFolder(path);
  }
  const std::string batch = makeUniqueFolder(run.workFolder, kFolderPrefix);
  std::list<Started> running;
  const auto stopAll = llvm::make_scope_exit([&] {
    for (const Started& task : running) kill(task.process.Pid, SIGTERM);
    for (const Started& task : running) llvm::sys::Wait(task.process, 0, true);
    removeFolder(batch);
  });
  const std::vector<size_t> points = run.missing();
  for (size_t next = 0; next < points.size() || !running.empty();) {
    while (next < points.size() && running.size() < atOnce)
      running.push_back(start(run, points[next++], batch));
    waitFor(kPollSeconds);
    for (auto task = running.begin(); task != running.end();) {
      if (llvm::sys::Wait(task->process, 0, false).Pid == 0) {
        ++task;
        continue;
      }
      const Started ended = *task;
      task = running.erase(task);
      collect(run, ended);
    }
    run.showProgress();
  }
}

}  // namespace fabc::sweep
