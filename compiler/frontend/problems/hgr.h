#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// An hMETIS hypergraph, with or without weights on its nets and on its vertices.
Hypergraph parseHgr(const SourceFile& file, Diagnostics& diagnostics);

}  // namespace fabc
