// Running `fabc sweep` from a test, and reading what it leaves.
#pragma once

#include "tests/support/background.h"

namespace fabc::test {

/// The folder starts with `lfsr.blif` and `five_luts.blif`, and the sweep is `sweep.toml`.
class SweepSandbox : public Sandbox {
 protected:
  SweepSandbox();

  /// A sweep of `lfsr.blif` with seeds from 1, whose points can be counted and held.
  void writeWatchedSweep(int seeds, const std::string& more = "") const;
  Words sweepCommand(const Words& options = {}, const std::string& output = "out") const;
  /// Runs the sweep, and expects success.
  Result sweep(const Words& options = {}) const;
  /// A column of `results.csv`, without its header.
  Words column(const std::string& name, const std::string& output = "out") const;

  /// A point that is held does not end until it is released.
  void hold(int seed) const;
  void release(int seed) const;
  /// The process that watched each attempt at the point.
  std::vector<pid_t> attemptsAt(int seed) const;
  /// The number of attempts at each point, for seeds from 1.
  std::vector<size_t> attemptCounts(int seeds) const;
  /// Waits for `count` attempts at the point, and throws if they do not come.
  void awaitAttempts(int seed, size_t count = 1) const;
  /// How many processes have the folder as their current one, as a point's do.
  size_t processesHere() const;
};

/// The line of a sweep's file that loads the passes `check_in`, `hog` and `die`.
std::string troublePlugin();

}  // namespace fabc::test
