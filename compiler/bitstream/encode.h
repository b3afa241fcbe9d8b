#pragma once

#include "compiler/bitstream/bitstream.h"
#include "compiler/bitstream/symbols.h"
#include "compiler/ir/design.h"

namespace fabc {

struct EncodedDesign {
  Bitstream bitstream;
  Symbols symbols;
};

/// `design` must be routed.
EncodedDesign encode(const Design& design);

}  // namespace fabc
