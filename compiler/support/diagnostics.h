// Errors and warnings. An error is thrown; `Diagnostics` collects those that work can go on after.
#pragma once

#include <exception>
#include <string>
#include <vector>

#include "compiler/support/source.h"
#include "compiler/support/text.h"

namespace fabc {

/// What a diagnostic means for the run. The values are the exit statuses.
enum class Outcome : uint8_t {
  Warning = 0,
  BadInput = 1,
  BadCommandLine = 2,
  Infeasible = 3,
  InternalFault = 4,
};

enum class Code : uint8_t {
#define DIAGNOSTIC(enumerator, name, outcome) enumerator,
#include "compiler/support/diagnostic_codes.def"
#undef DIAGNOSTIC
};

std::string_view codeName(Code code);
Outcome outcomeOf(Code code);

struct Note {
  SourceLoc loc;
  std::string message;
};

class Diagnostic : public std::exception {
 public:
  template <class... Parts>
  Diagnostic(Code which, SourceLoc where, const Parts&... parts)
      : code(which), loc(where), message(concat(parts...)) {}

  template <class... Parts>
  Diagnostic& note(SourceLoc where, const Parts&... parts) {
    notes.push_back({where, concat(parts...)});
    return *this;
  }
  [[noreturn]] void raise() const;
  const char* what() const noexcept override { return message.c_str(); }

  Code code;
  SourceLoc loc;
  std::string message;
  std::vector<Note> notes;
};

template <class... Parts>
[[noreturn]] void fail(Code code, SourceLoc loc, const Parts&... parts) {
  Diagnostic(code, loc, parts...).raise();
}

/// Thrown to end a run whose errors are already in `Diagnostics`.
class ErrorsReported : public std::exception {};

class Diagnostics {
 public:
  /// Throws `ErrorsReported` once there are too many errors to be of use.
  void report(Diagnostic diagnostic);
  void stopIfErrors() const;

  /// Runs `step`, and records its error instead of passing it on.
  template <class Step>
  void attempt(Step step) {
    try {
      step();
    } catch (Diagnostic& diagnostic) {
      report(std::move(diagnostic));
    }
  }

  const std::vector<Diagnostic>& all() const { return all_; }

 private:
  std::vector<Diagnostic> all_;
  size_t errors_ = 0;
};

/// Gives `file:line:column: error: message [code]`, the source line with a caret, and the notes.
std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour = false);
/// Gives the same diagnostic as one line of JSON.
std::string renderJson(const Diagnostic& diagnostic, const Sources& sources);

}  // namespace fabc
