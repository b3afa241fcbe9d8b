#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::power {

PassInfo powerPass();

}  // namespace fabc::power
