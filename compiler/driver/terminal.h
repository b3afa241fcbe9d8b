// The standard output and error streams, and the progress line.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "compiler/support/stopwatch.h"

namespace fabc {

/// Results go to one stream; diagnostics and the progress line go to the other.
class Terminal {
 public:
  using Stream = std::function<void(std::string_view)>;

  Terminal(Stream out, Stream err, bool interactive = false)
      : out_(std::move(out)), err_(std::move(err)), interactive_(interactive) {}
  static Terminal standard();

  void print(std::string_view text);
  void printError(std::string_view text);
  /// Progress is shown only on an interactive terminal, and only once the run has taken a while.
  void showProgress(const std::string& doing);
  bool wantsColour() const;

 private:
  void clearProgress();

  Stream out_;
  Stream err_;
  bool interactive_;
  bool progressShown_ = false;
  Stopwatch watch_;
  double nextProgress_ = 0.25;
};

}  // namespace fabc
