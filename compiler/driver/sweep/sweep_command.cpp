// `fabc sweep`.
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "compiler/driver/project.h"
#include "compiler/driver/sweep/results/results_csv.h"
#include "compiler/driver/sweep/results/results_page.h"
#include "compiler/driver/sweep/runners/run.h"
#include "compiler/support/files/output_files.h"
#include "compiler/support/interrupt.h"

namespace fabc {
namespace {

using namespace sweep;

constexpr size_t kMostFailuresShown = 10;

/// Makes sweeps that share a folder take turns, so that the second finds the results of the first.
class FolderLock {
 public:
  FolderLock(const std::string& folder, Terminal& terminal) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    file_ = ::open((folder + "/lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file_ < 0) {
      fail(Code::CannotWrite, {}, "cannot write ", quote(folder), ": ",
           error ? error.message() : std::strerror(errno));
    }
    // Any other failure is that of a network file system with no locks.
    if (::flock(file_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    terminal.printError(concat("waiting for another sweep in ", printable(folder), '\n'));
    while (::flock(file_, LOCK_EX) != 0 && errno == EINTR) {
    }
  }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() { ::close(file_); }

 private:
  int file_;
};

void runMissing(Run& run, bool onSlurm, std::optional<size_t> atOnce) {
  runInterruptibly("the sweep", {SIGINT, SIGTERM}, [&] {
    try {
      if (onSlurm)
        runOnSlurm(run, atOnce);
      else
        runLocally(run, atOnce.value_or(ThreadPool::availableThreads()));
    } catch (const Interrupted&) {
      run.terminal.printError("interrupted; the same command does the points that are left\n");
      throw;
    }
  });
}

std::string summaryOf(const Run& run, size_t ran, const std::string& folder) {
  const std::vector<PointResult>& results = run.results();
  ResultFinder now = run.finder();
  std::string failures;
  size_t failed = 0;
  size_t outdated = 0;
  for (size_t i = 0; i < results.size(); ++i) {
    if (!results[i].program.empty() && !now.isCurrent(results[i])) ++outdated;
    if (results[i].isOk() || ++failed > kMostFailuresShown) continue;
    failures += printable(concat("failed         ", run.sweep.describe(run.sweep.points[i]), ": ",
                                 results[i].reason, " [", results[i].status, ']')) +
                '\n';
  }
  if (failed > kMostFailuresShown)
    failures += concat("               and ", failed - kMostFailuresShown, " more\n");
  if (outdated > 0) {
    failures += concat("out of date    ", counted(outdated, "point"),
                       ", whose inputs changed meanwhile; run the sweep again\n");
  }
  return concat("points         ", results.size(), ": ", ran, " run, ", results.size() - ran,
                " kept from before; ", failed, " failed\n", failures,
                "wrote          results.csv, results.html, runtime.csv in ", printable(folder),
                '\n');
}

}  // namespace

void sweepCommand(const Arguments& arguments, Invocation& invocation) {
  const std::string& path = arguments.operand("a sweep's TOML file");
  if (arguments.has("--task")) return runTask(TaskFolder(canonicalPath(path)));
  std::optional<size_t> atOnce;
  if (arguments.has("-j")) atOnce = arguments.number("-j", 1, 1, kMostThreads);
  const Sweep sweep =
      readSweep(invocation.sources.open(path), invocation.sources, invocation.diagnostics);
  invocation.showDiagnostics();

  OutputSet outputs{arguments.get("-o").value_or("out"),
                    {{"results.html"}, {"runtime.csv"}, {"results.csv"}}};
  checkOutputs(outputs.folder, namesOf(outputs.files), invocation.sources.pathsOnDisk());
  const std::string state = outputs.folder + "/.fabc-sweep";
  const FolderLock lock(state, invocation.terminal);
  Run run(sweep, canonicalPath(state), invocation.terminal);
  const size_t missing = run.missing().size();
  if (missing > 0) runMissing(run, arguments.has("--slurm"), atOnce);

  outputs.files[0].bytes = resultsPage(sweep, run.results());
  outputs.files[1].bytes = runtimeCsv(sweep, run.results());
  outputs.files[2].bytes = resultsCsv(sweep, run.results());
  commitOutputs(outputs, invocation.sources.pathsOnDisk());
  invocation.terminal.print(summaryOf(run, missing, outputs.folder));
}

}  // namespace fabc
