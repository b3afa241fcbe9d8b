// One attempt at one point. It has a folder, through which the sweep and the process that it
// starts, here or on a cluster's node, tell each other everything.
#pragma once

#include "compiler/driver/sweep/results/point_result.h"

namespace fabc::sweep {

struct Task {
  std::string sweepFolder;
  std::string store;
  Limits limits;
  std::vector<std::string> arguments;

  /// Equal tasks have equal bytes.
  std::string bytes() const;
};

class TaskFolder {
 public:
  explicit TaskFolder(std::string path) : path_(std::move(path)) {}

  const std::string& path() const { return path_; }
  /// The log of the task's process. Whoever starts the process makes the file.
  std::string logPath() const { return path_ + "/log"; }
  /// The log's first error or else its last line, after ": "; or nothing.
  std::string lastWords() const;

  void writeTask(const Task& task) const;
  std::string taskBytes() const;
  /// Fails unless this version of fabc can run the task.
  Task task() const;
  void writeResult(const PointResult& result) const;
  std::optional<PointResult> result() const { return readResult(path_ + "/result.json"); }

 private:
  std::string path_;
};

/// `fabc sweep --task FOLDER`: builds the point within its limits, and stores the result.
void runTask(const TaskFolder& folder);

}  // namespace fabc::sweep
