// The subcommands of `fabc`, such as `build` and `decode`.
#pragma once

#include "compiler/driver/arguments.h"
#include "compiler/driver/terminal.h"
#include "compiler/pipeline/pass.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// What a command works with.
struct Invocation {
  Terminal& terminal;
  Registry registry;
  Sources sources;
  Diagnostics diagnostics;
  size_t diagnosticsShown = 0;
  bool asJson = false;

  /// Prints the diagnostics that have not been shown yet.
  void showDiagnostics();
};

struct Command {
  std::string_view name;
  std::string_view usage;  // what follows the name
  std::string_view help;
  void (*run)(const Arguments&, Invocation&);
};

std::span<const Command> allCommands();

void buildCommand(const Arguments& arguments, Invocation& invocation);
void checkCommand(const Arguments& arguments, Invocation& invocation);
void decodeCommand(const Arguments& arguments, Invocation& invocation);
void assembleCommand(const Arguments& arguments, Invocation& invocation);
void sweepCommand(const Arguments& arguments, Invocation& invocation);
void helpCommand(const Arguments& arguments, Invocation& invocation);
void newCommand(const Arguments& arguments, Invocation& invocation);

std::string versionText();

}  // namespace fabc
