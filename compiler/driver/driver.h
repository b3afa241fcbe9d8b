#pragma once

#include <span>
#include <string>

#include "compiler/driver/terminal.h"

namespace fabc {

/// All that the `fabc` program does. Returns its exit status.
int runCommandLine(std::span<const std::string> arguments, Terminal& terminal);

}  // namespace fabc
