// `fabc sweep --slurm`, against a real Slurm.
#include <csignal>
#include <filesystem>

#include "tests/support/slurm_cluster.h"
#include "tests/support/sweeps.h"

namespace fabc::test {
namespace {

using ::testing::ContainsRegex;
using ::testing::Each;
using ::testing::ElementsAre;

class SlurmSweep : public SweepSandbox {
 protected:
  void startCluster(const std::string& settings = "PreemptMode=CANCEL") {
    cluster.emplace(path("slurm"), settings);
  }
  /// `command` has what comes before the program.
  Background submit(Words command = {}, const std::string& output = "out",
                    Words options = {}) const {
    options.emplace_back("--slurm");
    llvm::append_range(command, sweepCommand(options, output));
    return {cluster->pointedHere(command), path("sweep")};
  }
  static void awaitWords(const Background& sweep, const std::string& words) {
    ASSERT_TRUE(eventually([&] { return sweep.errors().find(words) != std::string::npos; }))
        << sweep.errors();
  }

  std::optional<SlurmCluster> cluster;
};

TEST_F(SlurmSweep, GivesTheLocalResultsInArraysThatTheClusterAllows) {
  startCluster("PreemptMode=CANCEL\nMaxArraySize=4");
  write("sweep.toml", R"toml(
designs = "five_luts.blif"
seed = [1, 2, 3]
fabric = ["k4_n4", "k4_n4(size = (1, 1))"]
time_limit_s = 100
memory_limit_mib = 500
sbatch = ["--comment=it's $HOME"]
)toml");
  sweep();
  const std::string output = "100%j of $(it's) odd";
  // A user's settings for Slurm's commands must not hide the jobs.
  const Result result = submit({"SQUEUE_PARTITION=urgent", "SBATCH_WAIT=1"}, output).finish();
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, ContainsRegex("submitted 4 points .*submitted 2 points "));
  EXPECT_THAT(column("status", output),
              ElementsAre("ok", "ok", "ok", "does-not-fit", "does-not-fit", "does-not-fit"));
  for (const std::string file : {"/results.csv", "/results.html"})
    EXPECT_EQ(readFile(path(output + file)), readFile(path("out" + file)));
  EXPECT_THAT(filesIn(path(output + "/.fabc-sweep/work")), ElementsAre());
  EXPECT_THAT(cluster->queue("%l %m %k", "all"), ContainsRegex("^(4:00 628M it's .HOME\n){6}$"));

  // Each runner takes the other's results.
  EXPECT_THAT(submit().finish().out, HasSubstr("0 run, 6 kept"));
  EXPECT_THAT(run(sweepCommand({}, output)).out, HasSubstr("0 run, 6 kept"));
}

TEST_F(SlurmSweep, ACancelledJobIsARowAndTheNextRunDoesIt) {
  startCluster();
  writeWatchedSweep(3);
  hold(1);
  Background running = submit({}, "out", {"-j", "1"});
  awaitAttempts(1);
  const std::string job = cluster->queue("%F", "R");
  for (const char* task : {"_2", "_0"})
    cluster->call({"scancel", llvm::StringRef(job).trim().str() + task});
  EXPECT_EQ(running.finish().status, 0);
  EXPECT_THAT(column("status"), ElementsAre("cancelled", "ok", "cancelled"));
  EXPECT_THAT(attemptCounts(3), ElementsAre(1, 1, 0));
  release(1);
  EXPECT_THAT(submit().finish().out, HasSubstr("2 run, 1 kept from before; 0 failed"));
}

TEST_F(SlurmSweep, ArraysThatAreCancelledBeforeTheyStartAreNotSubmittedAgain) {
  startCluster("PreemptMode=CANCEL\nSchedulerParameters=max_array_tasks=2");
  cluster->setOpen(false);
  writeWatchedSweep(3);
  Background waiting = submit();
  awaitWords(waiting, "submitted 1 point ");
  cluster->call({"scancel", "--me"});
  EXPECT_EQ(waiting.finish().status, 0);
  EXPECT_THAT(column("status"), ElementsAre("cancelled", "cancelled", "cancelled"));
}

class PreemptedSweep : public SlurmSweep, public ::testing::WithParamInterface<std::string> {};

TEST_P(PreemptedSweep, RunsThePointAgain) {
  startCluster("PreemptMode=" + GetParam());
  writeWatchedSweep(1);
  hold(1);
  Background running = submit();
  awaitAttempts(1);
  cluster->occupy("urgent", SlurmCluster::kCores);
  ASSERT_TRUE(eventually([&] { return cluster->queue("%j", "R,CG") == "other\n"; }));
  release(1);
  // Slurm would let a job that it has queued again wait for two minutes.
  if (GetParam() == "REQUEUE") cluster->call({"scontrol", "update", "JobId=1", "StartTime=now"});
  cluster->call({"scancel", "--name=other"});
  const Result result = running.finish();
  EXPECT_EQ(result.err.find("PREEMPTED; it is tried again") != std::string::npos,
            GetParam() == "CANCEL")
      << result.err;
  EXPECT_THAT(column("status"), ElementsAre("ok"));
  EXPECT_THAT(attemptCounts(1), ElementsAre(2));
}

INSTANTIATE_TEST_SUITE_P(Slurm, PreemptedSweep, ::testing::Values("CANCEL", "REQUEUE"));

TEST_F(SlurmSweep, AJobThatDiesIsTriedThreeTimes) {
  startCluster();
  writeWatchedSweep(2);
  hold(1);
  Background running = submit();
  for (size_t attempt = 1; attempt <= 3; ++attempt) {
    awaitAttempts(1, attempt);
    kill(attemptsAt(1).back(), SIGKILL);
  }
  EXPECT_EQ(running.finish().status, 0);
  EXPECT_THAT(column("status"), ElementsAre("lost", "ok"));
  EXPECT_THAT(column("reason")[0], HasSubstr("the last of its 3 jobs ended as FAILED"));
}

TEST_F(SlurmSweep, JobsThatTheControllerForgetsAreSubmittedAgain) {
  startCluster();
  cluster->setOpen(false);
  writeWatchedSweep(2);
  Background waiting = submit();
  awaitWords(waiting, "submitted");
  cluster->restartWithoutItsJobs();
  EXPECT_THAT(waiting.finish().err, HasSubstr("seed = 2 vanished; it is tried again"));
  EXPECT_THAT(column("status"), ElementsAre("ok", "ok"));
}

TEST_F(SlurmSweep, PicksUpTheJobsOfARunThatWasKilled) {
  startCluster();
  writeWatchedSweep(3);
  hold(2);
  Background killed = submit({}, "out", {"-j", "1"});
  awaitAttempts(2);
  killed.signal(SIGKILL);
  killed.finish();

  // The first is done, the second runs, the third waits, and the fourth is new.
  writeWatchedSweep(4);
  Background next = submit();
  awaitWords(next, "submitted");
  release(2);
  const Result result = next.finish();
  EXPECT_THAT(result.err, ContainsRegex("picked up 2 points .*submitted 1 point "));
  EXPECT_THAT(result.out, HasSubstr("3 run, 1 kept from before; 0 failed"));
  EXPECT_THAT(attemptCounts(4), Each(1));
}

TEST_F(SlurmSweep, CtrlCCancelsItsOwnJobsAndNoOthers) {
  startCluster();
  cluster->occupy("main", SlurmCluster::kCores - 1);
  writeWatchedSweep(3);
  for (const int seed : {1, 2, 3}) hold(seed);
  Background running = submit();
  awaitAttempts(1);
  running.pressCtrlC();
  EXPECT_EQ(running.finish().status, 128 + SIGINT) << running.errors();
  EXPECT_TRUE(eventually([&] { return cluster->queue("%j") == "other\n"; }));
  EXPECT_TRUE(eventually([&] { return processesHere() == 0; }));
  EXPECT_THAT(attemptCounts(3), ElementsAre(1, 0, 0));
}

TEST_F(SlurmSweep, BearsWithALimitOnQueuedJobsAndAControllerThatIsBusy) {
  startCluster();
  const auto wrap = [&](const std::string& name, const std::string& script) {
    std::filesystem::permissions(write("bin/" + name, "#!/bin/sh" + script),
                                 std::filesystem::perms::owner_all);
  };
  // The real limit needs an accounting database.
  wrap("sbatch", R"sh(
case "$*" in *--array=0-[01]" "*)
  [ -z "$(/usr/bin/squeue -h -t PD)" ] && touch "${0%/*}/busy" && exec /usr/bin/sbatch "$@"
esac
echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2
exit 1
)sh");
  wrap("squeue", R"sh(
rm "${0%/*}/busy" 2>/dev/null || exec /usr/bin/squeue "$@"
echo "Socket timed out" >&2
exit 1
)sh");
  writeWatchedSweep(4);
  const Result result = submit({"PATH=" + path("bin") + ":/usr/bin:/bin"}).finish();
  EXPECT_THAT(result.err, ContainsRegex("submitted 2 points .*submitted 2 points "));
  EXPECT_THAT(result.err, HasSubstr("waiting for an answer: Socket timed out"));
  EXPECT_THAT(attemptCounts(4), Each(1));
  EXPECT_THAT(result.out, HasSubstr("4 run, 0 kept from before; 0 failed"));
}

TEST_F(SlurmSweep, SaysWhyNothingCanBeSubmitted) {
  startCluster();
  writeWatchedSweep(2, "sbatch = '--partition=nowhere'\n");
  expectFailure(submit().finish(), 1, {"Slurm refuses the jobs", "invalid partition"});
  expectFailure(submit({"PATH=" + path("empty")}).finish(), 1, {"needs Slurm's `scontrol`"});
  EXPECT_FALSE(exists(path("out/results.csv")));
}

}  // namespace
}  // namespace fabc::test
