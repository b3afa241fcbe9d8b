// The `fabc` program, which a sweep starts for each point.
#pragma once

#include <string>

namespace fabc::sweep {

/// Returns this program if it is `fabc`, and for the library the `fabc` installed with it.
std::string findProgram();

/// Gives the version and a digest, since one version may be rebuilt with changes many times.
std::string identityOf(const std::string& program);

}  // namespace fabc::sweep
