// fabc as a library. Link `fabc::library`.
#pragma once

#include "fabc/plugin.h"

namespace fabc::api {

struct Result {
  /// The program's exit status.
  int status = 0;
  std::string output;
  std::string diagnostics;
};

/// Does what the program does with these arguments, such as {"build", "a.blif", "-o", "out"}.
/// `declare` may add passes and back ends, as a plugin does. Several threads may call it at once.
[[gnu::visibility("default")]] Result run(const std::vector<std::string>& arguments,
                                          const std::function<void(Registry&)>& declare = {});

}  // namespace fabc::api
