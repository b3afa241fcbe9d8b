// From a routed design to the values of its device's settings, and the files that hold them.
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

/// The files that `verify` proved, or new ones if it has not run since the design last changed.
std::shared_ptr<const BitstreamFiles> bitstreamFilesOf(const Design& design);

}  // namespace fabc
