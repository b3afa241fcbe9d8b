// A program that runs while a test goes on.
#pragma once

#include <sys/types.h>

#include "tests/support/harness.h"

namespace fabc::test {

class Background {
 public:
  /// It leads a process group, as a shell's job does, and prints to `logStem.out` and `.err`.
  Background(const std::vector<std::string>& command, std::string logStem);
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  /// Kills it, if it still runs.
  ~Background();

  void signal(int number) const;
  /// Signals the whole group, as a terminal does.
  void pressCtrlC() const;
  /// What the program has written to its standard error so far.
  std::string errors() const;
  /// Waits for its end. The status is a shell's: 128 more than a signal's number.
  Result finish();

 private:
  std::string logStem_;
  pid_t process_;
};

/// Waits for the condition, and returns false if half a minute was not enough.
bool eventually(const std::function<bool()>& condition);

}  // namespace fabc::test
