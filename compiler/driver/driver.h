// The entry point of the command line, which `main` and the tests share.
#pragma once

#include <span>
#include <string>

#include "compiler/driver/terminal.h"

namespace fabc {

namespace api {
class Registry;
}

/// All that the `fabc` program does. Returns its exit status. `declare` acts as a plugin.
int runCommandLine(std::span<const std::string> arguments, Terminal& terminal,
                   const std::function<void(api::Registry&)>& declare = {});

}  // namespace fabc
