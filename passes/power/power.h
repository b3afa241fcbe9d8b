// The `power` pass, which reports power by kind, by instance and by net.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::power {

PassInfo powerPass();

}  // namespace fabc::power
