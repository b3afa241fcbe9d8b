#include "compiler/driver/sweep/runners/slurm_client.h"

#include <llvm/ADT/ScopeExit.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Program.h>
#include <llvm/Support/Regex.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <thread>

#include "compiler/driver/sweep/runners/task.h"
#include "compiler/driver/sweep/state_files.h"
#include "compiler/support/files/output_files.h"
#include "compiler/support/stopwatch.h"

namespace fabc::sweep {
namespace {

/// Longer than `sbatch` itself waits for room in a full queue.
constexpr double kLongestCallSeconds = 300;
// A job gets a little more than its point, so that it lives to say which limit was passed.
constexpr int kSpareMinutes = 2;
constexpr uint64_t kSpareMebibytes = 128;

// Paths come as arguments, so no text of the user's is ever read by the shell. The log is not left
// to `--output`, which gives `%` a meaning.
constexpr std::string_view kJobScript = R"(#!/bin/sh
exec "$1" sweep --task "$2/$SLURM_ARRAY_TASK_ID" >"$2/$SLURM_ARRAY_TASK_ID/log" 2>&1
)";

/// Less the variables that would hide our jobs from us, or make a command wait.
std::vector<llvm::StringRef> environmentForSlurm() {
  std::vector<llvm::StringRef> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const llvm::StringRef variable(*entry);
    if (!variable.startswith("SQUEUE_") && !variable.startswith("SCANCEL_") &&
        !variable.startswith("SBATCH_CLUSTERS=") && !variable.startswith("SBATCH_WAIT="))
      kept.push_back(variable);
  }
  return kept;
}

std::optional<size_t> setting(llvm::StringRef config, const std::string& name) {
  llvm::SmallVector<llvm::StringRef> groups;
  size_t value = 0;
  if (!llvm::Regex(name + " *= *([0-9]+)").match(config, &groups) ||
      !llvm::to_integer(groups[1], value))
    return std::nullopt;
  return value;
}

bool succeeds(const llvm::sys::ProcessInfo& process) {
  constexpr std::chrono::milliseconds kPoll(5);
  for (const Stopwatch watch;; std::this_thread::sleep_for(kPoll)) {
    const llvm::sys::ProcessInfo ended = llvm::sys::Wait(process, 0, false);
    if (ended.Pid != 0) return ended.ReturnCode == 0;
    if (watch.seconds() > kLongestCallSeconds) kill(process.Pid, SIGKILL);
  }
}

}  // namespace

bool QueuedTask::hasEnded() const {
  static const std::vector<std::string> kEnds{
      "BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
      "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",  "TIMEOUT"};
  return llvm::is_contained(kEnds, state);
}

Reply SlurmClient::call(const std::vector<std::string>& command) const {
  const llvm::ErrorOr<std::string> program = llvm::sys::findProgramByName(command[0]);
  if (!program)
    fail(Code::CannotObey, {}, "`--slurm` needs Slurm's ", quote(command[0]), " on PATH");
  const std::string folder = makeUniqueFolder(scratch_, "call-");
  const auto tidy = llvm::make_scope_exit([&] { removeFolder(folder); });
  const std::string output = folder + "/output";
  const std::string errors = folder + "/errors";
  const std::vector<llvm::StringRef> words(command.begin(), command.end());
  const std::vector<llvm::StringRef> environment = environmentForSlurm();
  Reply reply;
  bool failed = false;
  const llvm::sys::ProcessInfo process = llvm::sys::ExecuteNoWait(
      *program, words, llvm::makeArrayRef(environment),
      {llvm::StringRef(), llvm::StringRef(output), llvm::StringRef(errors)}, 0, &reply.complaint,
      &failed);
  if (failed) return reply;
  reply = {succeeds(process), contentOf(output), contentOf(errors)};
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::SplitString(reply.complaint.empty() ? reply.output : reply.complaint, lines, "\n");
  reply.complaint = reply.succeeded ? "" : printable(llvm::join(lines, "; "));
  if (!reply.succeeded && lines.empty()) reply.complaint = quote(command[0]) + " gave no answer";
  return reply;
}

size_t SlurmClient::largestArray() const {
  const Reply config = call({"scontrol", "show", "config"});
  if (!config.succeeded) fail(Code::CannotObey, {}, "cannot reach Slurm: ", config.complaint);
  size_t largest = setting(config.output, "MaxArraySize").value_or(0);
  for (const char* name : {"max_array_tasks", "MaxJobCount"})
    largest = std::min(largest, setting(config.output, name).value_or(largest));
  if (largest == 0) fail(Code::CannotObey, {}, "this cluster allows no job arrays");
  return largest;
}

Reply SlurmClient::submit(const ArrayRequest& array, const Sweep& sweep,
                          const std::string& program) const {
  constexpr double kMinute = 60;
  commitOutputs({array.folder, {{"job.sh", std::string(kJobScript)}}}, {});
  std::vector<std::string> command{
      "sbatch", "--ntasks=1", "--requeue",
      concat("--time=", std::ceil(sweep.limits.seconds / kMinute) + kSpareMinutes)};
  // `sbatch` refuses two ways of asking for memory.
  if (llvm::none_of(sweep.sbatchOptions,
                    [](const std::string& option) { return option.starts_with("--mem-per-"); }))
    command.push_back(concat("--mem=", sweep.limits.mebibytes + kSpareMebibytes, 'M'));
  llvm::append_range(command, sweep.sbatchOptions);
  command.insert(
      command.end(),
      {"--parsable", "--job-name=" + array.name, "--output=/dev/null", "--chdir=/",
       concat("--array=0-", array.size - 1, array.atOnce ? concat('%', *array.atOnce) : ""),
       array.folder + "/job.sh", program, array.folder});
  Reply reply = call(command);
  reply.output = llvm::StringRef(reply.output).trim().split(';').first.str();
  return reply;
}

Reply SlurmClient::list(std::span<const std::string> names, Queue& queue) const {
  Reply reply = call({"squeue", "--noheader", "--all", "--array", "--states=all",
                      concat("--user=", getuid()), "--format=%j|%K|%T|%r"});
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::SplitString(reply.output, lines, "\n");
  for (const llvm::StringRef line : lines) {
    llvm::SmallVector<llvm::StringRef> fields;
    line.split(fields, '|', 3);
    if (fields.size() != 4 || !llvm::is_contained(names, fields[0])) continue;
    auto& tasks = queue[fields[0].str()];
    // An array that was cancelled before it started has one line, with no index.
    if (size_t index = 0; llvm::to_integer(fields[1], index))
      tasks[index] = {fields[2].str(), fields[3].str()};
  }
  return reply;
}

Reply SlurmClient::cancel(const std::string& name) const {
  return call({"scancel", concat("--user=", getuid()), "--name=" + name});
}

}  // namespace fabc::sweep
