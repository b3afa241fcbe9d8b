// One line of FASM, as the format's own specification has it, whatever the fabric.
#pragma once

#include <llvm/ADT/APInt.h>

#include <optional>

#include "compiler/support/source.h"

namespace fabc {

/// `FEATURE[high:low] = value`. The value fits the range, and its bit 0 goes to `low`.
struct FasmAssignment {
  std::string_view feature;
  SourceLoc loc;
  uint32_t low = 0;
  uint32_t high = 0;
  SourceLoc addressLoc;
  llvm::APInt value{1, 1};
};

/// `text` is line `number` of `file`. Returns nothing for a line that assigns no feature.
std::optional<FasmAssignment> parseFasmLine(const SourceFile& file, size_t number,
                                            std::string_view text);

}  // namespace fabc
