// Results, by the program, the arguments and the content of the inputs. What a build reads is known
// only once it has run, so the first two name a folder, and each result in it lists its inputs.
#pragma once

#include "compiler/driver/sweep/inputs.h"
#include "compiler/driver/sweep/results/point_result.h"

namespace fabc::sweep {

void storeResult(const std::string& store, const PointResult& result);

/// Looks results up for the inputs as they are when it first reads them.
class ResultFinder {
 public:
  ResultFinder(std::string store, std::string program, const Sweep& sweep)
      : store_(std::move(store)),
        program_(std::move(program)),
        limits_(sweep.limits),
        digests_(sweep.folder) {}

  /// A point that was stopped at a limit is not found once that limit is raised.
  std::optional<PointResult> find(const Point& point);
  bool isCurrent(const PointResult& result);

 private:
  std::string store_;
  std::string program_;
  Limits limits_;
  Digests digests_;
};

}  // namespace fabc::sweep
