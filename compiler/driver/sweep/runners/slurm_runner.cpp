// Hands a sweep's points to Slurm as job arrays, and follows them to their ends.
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <deque>

#include "compiler/driver/sweep/runners/run.h"
#include "compiler/driver/sweep/runners/slurm_client.h"
#include "compiler/driver/sweep/state_files.h"
#include "compiler/support/interrupt.h"

namespace fabc::sweep {
namespace {

/// Of an array's name, which is also its folder's.
constexpr std::string_view kNamePrefix = "fabc-";
constexpr unsigned kMostAttempts = 3;
constexpr double kShortestPoll = 0.25;
constexpr double kLongestPoll = 30;
/// How long a network file system may hide a new file.
constexpr double kLongestFileDelay = 90;
constexpr double kLongestSilence = 900;

struct Array {
  std::string name;
  /// The point of each task that has yet to end, by its index.
  std::map<size_t, size_t> points;
  /// An earlier run submitted it, perhaps for other inputs.
  bool pickedUp = false;
};

class SlurmRunner {
 public:
  SlurmRunner(Run& run, std::optional<size_t> atOnce)
      : run_(run), atOnce_(atOnce), slurm_(run.workFolder), largest_(slurm_.largestArray()) {}

  void runAll() {
    pickUp();
    while (!waiting_.empty() || anyUnfinished()) {
      submitWaiting();
      // A long sweep asks less often: the controller serves the whole cluster.
      waitFor(std::clamp(watch_.seconds() / 20, kShortestPoll, kLongestPoll));
      if (const std::optional<Queue> queue = poll()) {
        for (Array& array : arrays_) follow(array, *queue);
      }
      run_.showProgress();
    }
    for (const Array& array : arrays_) {
      if (!shared_.contains(array.name)) removeFolder(folderOf(array.name));
    }
  }

  void cancelAll() {
    for (const Array& array : arrays_) {
      if (array.points.empty()) continue;
      const Reply reply = slurm_.cancel(array.name);
      say(reply.succeeded ? concat("cancelled ", array.name)
                          : concat("cannot cancel ", array.name, ": ", reply.complaint));
    }
  }

 private:
  std::string folderOf(const std::string& name) const { return run_.workFolder + '/' + name; }
  TaskFolder folderOf(const std::string& name, size_t index) const {
    return TaskFolder(concat(folderOf(name), '/', index));
  }
  void say(const std::string& text) { run_.terminal.printError(concat("slurm: ", text, '\n')); }
  bool anyUnfinished() const {
    return llvm::any_of(arrays_, [](const Array& array) { return !array.points.empty(); });
  }

  /// Takes over the tasks that an earlier run left in the queue, and lets the other points wait.
  void pickUp() {
    std::vector<std::string> names;
    for (const std::string& path : pathsIn(run_.workFolder)) {
      const llvm::StringRef name = llvm::sys::path::filename(path);
      if (name.startswith(kNamePrefix)) names.push_back(name.str());
    }
    Queue queue;
    if (const Reply reply = slurm_.list(names, queue); !reply.succeeded) {
      throwIfInterrupted();
      fail(Code::CannotObey, {}, "cannot reach Slurm: ", reply.complaint);
    }
    std::multimap<std::string, size_t> wanted;
    // Some may have ended since the store was read.
    ResultFinder stored = run_.finder();
    for (const size_t point : run_.missing()) {
      if (std::optional<PointResult> result = stored.find(run_.sweep.points[point]))
        run_.finish(point, std::move(*result));
      else
        wanted.emplace(run_.taskFor(point).bytes(), point);
    }
    for (const std::string& name : names) pickUpArray(name, queue[name], wanted);
    for (const auto& [task, point] : wanted) waiting_.push_back(point);
    std::sort(waiting_.begin(), waiting_.end());
  }

  void pickUpArray(const std::string& name, const std::map<size_t, QueuedTask>& tasks,
                   std::multimap<std::string, size_t>& wanted) {
    Array array{.name = name, .pickedUp = true};
    for (const auto& [index, task] : tasks) {
      // One that is completing has just been cancelled, or has stored its result.
      if (task.hasEnded() || task.state == "COMPLETING") continue;
      const auto match = wanted.find(folderOf(name, index).taskBytes());
      if (match == wanted.end()) {
        shared_.insert(name);
      } else {
        array.points[index] = match->second;
        wanted.erase(match);
      }
    }
    if (!array.points.empty())
      say(concat("picked up ", counted(array.points.size(), "point"), " in ", name));
    if (shared_.contains(name))
      say(concat(name, " has jobs that this sweep does not need; they are left to run"));
    arrays_.push_back(std::move(array));
  }

  void submitWaiting() {
    // Slurm limits each array by itself, so with `-j` they take turns.
    while (!waiting_.empty() && !((atOnce_ || queueIsFull_) && anyUnfinished())) {
      const size_t size = std::min(waiting_.size(), largest_);
      const std::string folder = makeUniqueFolder(run_.workFolder, kNamePrefix);
      Array& array = arrays_.emplace_back(Array{llvm::sys::path::filename(folder).str()});
      for (size_t index = 0; index < size; ++index) {
        throwIfInterrupted();
        folderOf(array.name, index).writeTask(run_.taskFor(waiting_[index]));
        array.points[index] = waiting_[index];
      }
      const Reply reply =
          slurm_.submit({array.name, folder, size, atOnce_}, run_.sweep, run_.program);
      throwIfInterrupted();
      if (reply.succeeded) {
        say(concat("submitted ", counted(size, "point"), " as job ", reply.output, ", ",
                   array.name));
        waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<ptrdiff_t>(size));
        queueIsFull_ = false;
      } else {
        // The answer may be all that was lost.
        slurm_.cancel(array.name);
        removeFolder(folder);
        arrays_.pop_back();
        handleRefusal(reply, size);
      }
    }
  }

  /// Many clusters limit the jobs that a user may have queued, and do not say to how many.
  void handleRefusal(const Reply& reply, size_t size) {
    const llvm::StringRef complaint = reply.complaint;
    if (anyUnfinished()) {
      say("waiting for room in the queue: " + reply.complaint);
      queueIsFull_ = true;
    } else if (size > 1 && (complaint.contains("MaxSubmit") || complaint.contains("GrpSubmit") ||
                            complaint.contains("temporarily"))) {
      largest_ = size / 2;
    } else {
      fail(Code::CannotObey, {}, "Slurm refuses the jobs: ", reply.complaint);
    }
  }

  /// Nothing while the controller does not answer, as when it restarts.
  std::optional<Queue> poll() {
    Queue queue;
    const Reply reply = slurm_.list(namesOf(arrays_), queue);
    throwIfInterrupted();
    if (reply.succeeded) {
      silentSince_.reset();
      return queue;
    }
    if (!silentSince_) {
      say("waiting for an answer: " + reply.complaint);
      silentSince_.emplace();
    } else if (silentSince_->seconds() > kLongestSilence) {
      fail(Code::CannotObey, {}, "cannot reach Slurm: ", reply.complaint,
           "; the jobs stay queued, and the same command picks them up");
    }
    return std::nullopt;
  }

  void follow(Array& array, const Queue& queue) {
    const auto known = queue.find(array.name);
    std::optional<ResultFinder> finder;
    for (auto entry = array.points.begin(); entry != array.points.end();) {
      const auto [index, point] = *entry;
      const TaskFolder folder = folderOf(array.name, index);
      QueuedTask task;
      if (known != queue.end() && known->second.contains(index))
        task = known->second.at(index);
      else if (known != queue.end() && !llvm::sys::fs::exists(folder.logPath()))
        task.state = "CANCELLED";  // Slurm keeps no record of such a task, if it had not started
      bool isOver = true;
      if (std::optional<PointResult> result =
              task.state == "PENDING" ? std::nullopt : folder.result()) {
        if (!finder) finder = run_.finder();
        if (array.pickedUp && !finder->isCurrent(*result))
          waiting_.push_back(point);
        else
          run_.finish(point, std::move(*result));
      } else if (task.state.empty() || task.hasEnded()) {
        isOver = settleWithoutResult(point, task.state, folder);
      } else {
        mentionWait(task);
        isOver = false;
      }
      entry = isOver ? array.points.erase(entry) : std::next(entry);
    }
  }

  /// `state` is empty if Slurm knows nothing of the task. False if the result may yet appear.
  bool settleWithoutResult(size_t point, const std::string& state, const TaskFolder& folder) {
    if (state == "COMPLETED" && completedAt_[folder.path()].seconds() < kLongestFileDelay)
      return false;
    const std::string ending = state.empty() ? "vanished" : "ended as " + state;
    if (state == "CANCELLED") {
      // Somebody meant that.
      run_.giveUp(point, status::kCancelled, "its job was cancelled");
    } else if (state == "TIMEOUT" || state == "OUT_OF_MEMORY") {
      run_.giveUp(point, state == "TIMEOUT" ? status::kTimeLimit : status::kMemoryLimit,
                  "its job " + ending);
    } else if (++failures_[point] < kMostAttempts) {
      say(printable(concat("the job of ", run_.sweep.describe(run_.sweep.points[point]), ' ',
                           ending, "; it is tried again")));
      waiting_.push_back(point);
    } else {
      run_.giveUp(point, status::kLost,
                  concat("the last of its ", kMostAttempts, " jobs ", ending,
                         llvm::sys::fs::exists(folder.logPath())
                             ? folder.lastWords()
                             : "; do the nodes share the output folder?"));
    }
    return true;
  }

  /// Once for each unusual reason, since some of them never go away.
  void mentionWait(const QueuedTask& task) {
    if (task.state == "PENDING" && mentioned_.insert(task.reason).second)
      say("jobs are waiting: " + printable(task.reason));
  }

  Run& run_;
  std::optional<size_t> atOnce_;
  SlurmClient slurm_;
  size_t largest_;
  std::vector<Array> arrays_;
  std::deque<size_t> waiting_;
  /// Arrays that also have tasks which this sweep does not want. Their folders stay.
  std::set<std::string> shared_;
  std::map<size_t, unsigned> failures_;
  std::map<std::string, Stopwatch> completedAt_;
  std::set<std::string> mentioned_{"None", "Priority", "Resources", "JobArrayTaskLimit"};
  bool queueIsFull_ = false;
  std::optional<Stopwatch> silentSince_;
  Stopwatch watch_;
};

}  // namespace

void runOnSlurm(Run& run, std::optional<size_t> atOnce) {
  SlurmRunner runner(run, atOnce);
  try {
    runner.runAll();
  } catch (const Interrupted&) {
    runner.cancelAll();
    throw;
  }
}

}  // namespace fabc::sweep
