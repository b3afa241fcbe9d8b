// Reads Steiner tree problems in SteinLib's `.stp` format.
#pragma once

#include "compiler/ir/problems/layout.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// Reads the form that obstacle-avoiding instances use. The result is a plane with one net.
Layout parseStp(const SourceFile& file, Diagnostics& diagnostics);

}  // namespace fabc
