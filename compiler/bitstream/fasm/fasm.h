// A bitstream as FASM text, and back. docs/reference/fasm.md lists the features.
#pragma once

#include "compiler/bitstream/bitstream.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// Writes canonical FASM: one set bit or one choice to a line, sorted, and nothing else.
std::string disassemble(const Device& device, const Bitstream& bitstream);

/// Takes any FASM. Reports every line that is at fault, and then stops.
Bitstream assemble(const Device& device, const SourceFile& fasm, Diagnostics& diagnostics);

}  // namespace fabc
