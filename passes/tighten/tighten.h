// The `tighten` pass, which rewrites the logic of a placed design's longest paths.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::tighten {

struct TightenOptions {
  int rounds = 2;
  double timing = 3;
  double effort = 1;
};

PassInfo tightenPass();

}  // namespace fabc::tighten
