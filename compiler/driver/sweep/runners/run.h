// A sweep that is under way, and the two ways to run the points that it lacks.
#pragma once

#include "compiler/driver/sweep/results/result_store.h"
#include "compiler/driver/sweep/runners/task.h"
#include "compiler/driver/terminal.h"

namespace fabc::sweep {

class Run {
 public:
  /// Takes what is stored in `folder`, which is absolute.
  Run(const Sweep& of, const std::string& folder, Terminal& shownOn);

  /// The points that have no result yet.
  std::vector<size_t> missing() const;
  Task taskFor(size_t point) const;
  /// The finder matches results against the inputs as they are now.
  ResultFinder finder() const { return {store_, identity_, sweep}; }
  void finish(size_t point, PointResult result);
  /// Records a status for a point whose process gave no result.
  void giveUp(size_t point, std::string_view status, std::string reason);
  void showProgress();

  /// There is a result for each point. Its status is empty until the point has finished.
  const std::vector<PointResult>& results() const { return results_; }

  const Sweep& sweep;
  Terminal& terminal;
  const std::string program;
  /// Holds the folders of tasks.
  const std::string workFolder;

 private:
  std::string store_;
  std::string identity_;
  std::vector<PointResult> results_;
  size_t finished_ = 0;
};

void runLocally(Run& run, size_t atOnce);
/// With no `atOnce`, as many points run at a time as the cluster allows.
void runOnSlurm(Run& run, std::optional<size_t> atOnce);

}  // namespace fabc::sweep
