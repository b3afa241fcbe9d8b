// The `fabc` program, which a sweep starts for each point.
#pragma once

#include <string>

namespace fabc::sweep {

/// This program if it is `fabc`; for the library, the one that was installed with it.
std::string findProgram();

/// The version and a digest, since someone who works on a pass rebuilds one version many times.
std::string identityOf(const std::string& program);

}  // namespace fabc::sweep
