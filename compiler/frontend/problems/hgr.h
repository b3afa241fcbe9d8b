// Reads hypergraphs in the `.hgr` format of hMETIS.
#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// The file may have weights on its nets, on its vertices, on both or on neither.
Hypergraph parseHgr(const SourceFile& file, Diagnostics& diagnostics);

}  // namespace fabc
