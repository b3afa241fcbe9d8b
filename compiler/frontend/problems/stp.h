#pragma once

#include "compiler/ir/problems/layout.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// SteinLib's format, as obstacle-avoiding instances use it: a plane with one net.
Layout parseStp(const SourceFile& file, Diagnostics& diagnostics);

}  // namespace fabc
