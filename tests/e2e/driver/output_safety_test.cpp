// A full disk, a read-only folder, a kill, and two runs at once. Limits and signals reach only the
// children that these tests start.
#include <fcntl.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <map>
#include <set>
#include <thread>

#include "compiler/support/diagnostics.h"
#include "compiler/support/files/output_folder.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

namespace fs = std::filesystem;
using ::testing::AnyOf;
using ::testing::ElementsAre;
using Files = std::map<std::string, std::string>;

constexpr uid_t kNobody = 65534;
constexpr auto kReadOnly = static_cast<fs::perms>(0555);

pid_t start(const std::function<int()>& body) {
  const pid_t child = fork();
  if (child == 0) _exit(body());
  return child;
}

int finish(pid_t child) {
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/// Sends the signal as a child enters or leaves a system call. False if it ends before that stop.
bool signalAtStop(int signal, int stop, const std::function<void()>& body) {
  const pid_t child = start([&] {
    std::signal(signal, SIG_DFL);
    if (ptrace(PTRACE_TRACEME, 0, nullptr, nullptr) != 0) return 1;
    raise(SIGSTOP);
    body();
    return 0;
  });
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_TRUE(WIFSTOPPED(status)) << "cannot trace a child";
  for (int i = 0; i < stop && WIFSTOPPED(status); ++i) {
    ptrace(PTRACE_SYSCALL, child, nullptr, nullptr);
    waitpid(child, &status, 0);
  }
  if (!WIFSTOPPED(status)) return false;
  kill(child, signal);
  ptrace(PTRACE_DETACH, child, nullptr, nullptr);
  finish(child);
  return true;
}

bool waitsForALock(pid_t process) {
  std::istringstream locks(readFile("/proc/locks"));
  for (std::string line; std::getline(locks, line);) {
    if (line.find("->") != std::string::npos &&
        line.find(concat(" WRITE ", process, ' ')) != std::string::npos)
      return true;
  }
  return false;
}

class OutputSafety : public Sandbox {
 protected:
  /// Everything under `out`, by its path from there. A folder holds "/".
  Files contents() const {
    Files files;
    for (const auto& entry : fs::recursive_directory_iterator(out))
      files[entry.path().lexically_relative(out)] =
          entry.is_directory() ? "/" : readFile(entry.path());
    return files;
  }

  void restoreOld() const {
    fs::remove_all(out);
    for (const auto& [name, bytes] : oldFiles) write("out/" + name, bytes);
  }

  void commitNew() const {
    commitOutputs(
        {out, {{"bits", "new bits"}, {"extra", "new extra"}, {"report", "new"}}, {"stale"}}, {});
  }

  /// Expects `fabc build` to fail to write, for a user whom permissions bind as they do not root.
  void expectCannotWrite(const std::string& folder) const {
    for (const std::string& needed : {path(""), lfsr})
      fs::permissions(needed, kReadOnly, fs::perm_options::add);
    const pid_t child = start([&] {
      if (geteuid() == 0 && setuid(kNobody) != 0) return 2;
      const Result result = fabc({"build", lfsr, "-o", folder, "--no-config"});
      return result.status == 1 && result.err.find("[cannot-write]") != std::string::npos ? 0 : 1;
    });
    EXPECT_EQ(finish(child), 0) << folder;
  }

  const std::string out = path("out");
  const std::string lfsr = write("lfsr.blif", readFile(sourcePath("examples/lfsr.blif")));
  const Files oldFiles{
      {"bits", "old bits"}, {"mine", "mine"}, {"report", "old"}, {"stale", "old stale"}};
  const Files newFiles{
      {"bits", "new bits"}, {"extra", "new extra"}, {"mine", "mine"}, {"report", "new"}};
};

TEST_F(OutputSafety, ADiskThatFillsAtAnyFileLeavesTheOldResults) {
  ASSERT_EQ(build(lfsr, {"--emit", "blif, fasm, ir"}).status, 0);
  const Files before = contents();
  std::set<size_t> sizes;
  for (const auto& [name, bytes] : before) sizes.insert(bytes.size() / 2);
  for (const size_t room : sizes) {
    // Through a pipe, which the limit does not bind.
    const Result result = run({"bash", "-o", "pipefail", "-c", "\"$@\" 2>&1 | cat >&2", "bash",
                               "prlimit", concat("--fsize=", room), programPath(), "build", lfsr,
                               "--emit", "fasm, ir, verilog"});
    expectFailure(result, 1, {"File too large", "[cannot-write]"});
    EXPECT_TRUE(contents() == before) << room;
  }
}

TEST_F(OutputSafety, AReadOnlyFolderIsRefusedAndKept) {
  ASSERT_EQ(build(lfsr).status, 0);
  const Files before = contents();
  fs::permissions(out, kReadOnly);
  expectCannotWrite(out);
  expectCannotWrite(out + "/below/it");
  fs::permissions(out, fs::perms::owner_all);
  EXPECT_TRUE(contents() == before);
}

TEST_F(OutputSafety, AFileThatCannotBeMovedBringsTheOthersBack) {
  restoreOld();
  // The report moves first. No file system can hold this name, so moving it fails.
  const OutputSet outputs{out, {{"bits", "new bits"}, {"report", "new"}}, {std::string(5000, 'x')}};
  EXPECT_THROW(commitOutputs(outputs, {}), Diagnostic);
  EXPECT_EQ(contents(), oldFiles);
}

TEST_F(OutputSafety, AFolderWithAStaleNameStays) {
  write("out/stale/notes", "mine");
  commitNew();
  EXPECT_EQ(contents().at("stale/notes"), "mine");
}

TEST_F(OutputSafety, AnInterruptAtAnySystemCallLeavesOneWholeSet) {
  std::set<Files> seen;
  for (int stop = 0; restoreOld(), signalAtStop(SIGINT, stop, [&] { commitNew(); }); ++stop)
    seen.insert(contents());
  EXPECT_THAT(seen, ::testing::UnorderedElementsAre(oldFiles, newFiles));
}

TEST_F(OutputSafety, AKillAtAnySystemCallLosesNothing) {
  std::set<Files> recovered;
  for (int stop = 0; restoreOld(), signalAtStop(SIGKILL, stop, [&] { commitNew(); }); ++stop) {
    SCOPED_TRACE(stop);
    Files shown = contents();
    std::erase_if(shown, [](const auto& file) { return file.first.starts_with('.'); });
    const auto isPartOf = [&](const Files& set) { return std::ranges::includes(set, shown); };
    EXPECT_TRUE(isPartOf(oldFiles) || isPartOf(newFiles)) << ::testing::PrintToString(shown);
    if (shown.contains("report")) {
      EXPECT_THAT(shown, AnyOf(oldFiles, newFiles));
    }
    const OutputFolder nextRun(out);
    recovered.insert(contents());
  }
  EXPECT_THAT(recovered, ::testing::UnorderedElementsAre(oldFiles, newFiles));
}

TEST_F(OutputSafety, RecoveryFollowsNoLink) {
  write("elsewhere/old/0notes", "mine");
  restoreOld();
  fs::create_directory_symlink(path("elsewhere"), out + "/.fabc-staging");
  commitNew();
  EXPECT_EQ(contents(), newFiles);
  EXPECT_EQ(readFile(path("elsewhere/old/0notes")), "mine");
}

TEST_F(OutputSafety, OfTwoRunsThatFinishTogetherOneRemainsWhole) {
  std::vector<pid_t> runs;
  {
    const OutputFolder held(out);
    for (const char* backend : {"blif", "verilog"}) {
      runs.push_back(start([&] {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        return execl(programPath().c_str(), "fabc", "build", lfsr.c_str(), "-o", out.c_str(),
                     "--passes", "map", "--emit", backend, nullptr);
      }));
    }
    for (const pid_t process : runs) {
      while (!waitsForALock(process)) {
        ASSERT_EQ(waitpid(process, nullptr, WNOHANG), 0) << "a run did not wait for its turn";
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
      }
    }
    EXPECT_THAT(filesIn(out), ElementsAre());
  }
  for (const pid_t process : runs) EXPECT_EQ(finish(process), 0);
  const std::string listed = figureText("files.0");
  EXPECT_THAT(filesIn(out), ElementsAre(listed.substr(1, listed.size() - 2), "report.json"));
}

}  // namespace
}  // namespace fabc::test
