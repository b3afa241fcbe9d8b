// The report's figures for a plane or a grid.
#pragma once

#include <span>

#include "compiler/ir/problems/layout_trees.h"
#include "compiler/ir/report.h"

namespace fabc {

/// Adds the sections `layout` and `trees`. Without trees there is only `layout`, which still has
/// every key that a `require` may name.
void describeLayout(const Layout& layout, const LayoutTrees* trees, ReportNode& report);

/// A length on a plane may have more digits than a double keeps, so `integers` holds it too.
void setLength(ReportNode& figures, std::string_view key, int64_t length);
/// Fails if the sum overflows.
int64_t totalLength(const Layout& layout, std::span<const int64_t> lengths);

}  // namespace fabc
