#include "compiler/driver/sweep/runners/run.h"

#include "compiler/driver/sweep/runners/program.h"

namespace fabc::sweep {

Run::Run(const Sweep& of, const std::string& folder, Terminal& shownOn)
    : sweep(of),
      terminal(shownOn),
      program(findProgram()),
      workFolder(folder + "/work"),
      store_(folder + "/results"),
      identity_(identityOf(program)),
      results_(sweep.points.size()) {
  ResultFinder stored = finder();
  for (size_t point = 0; point < results_.size(); ++point) {
    if (std::optional<PointResult> result = stored.find(sweep.points[point]))
      finish(point, std::move(*result));
  }
}

std::vector<size_t> Run::missing() const {
  std::vector<size_t> points;
  for (size_t point = 0; point < results_.size(); ++point) {
    if (results_[point].status.empty()) points.push_back(point);
  }
  return points;
}

Task Run::taskFor(size_t point) const {
  return {sweep.folder, store_, sweep.limits, sweep.points[point].arguments};
}

void Run::finish(size_t point, PointResult result) {
  results_[point] = std::move(result);
  ++finished_;
  showProgress();
}

void Run::giveUp(size_t point, std::string_view status, std::string reason) {
  finish(point, {std::string(status), std::move(reason)});
}

void Run::showProgress() {
  terminal.showProgress(concat(finished_, " of ", counted(results_.size(), "point")));
}

}  // namespace fabc::sweep
