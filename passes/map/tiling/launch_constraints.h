// Hands the constraints on a cell's outputs to the cells of its tiling that now launch them.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc::map {

/// Gives a set for each cell of `by`. That is `own`, except that a flip-flop or a hard output takes
/// the period of the outputs that it reaches, and the false paths that start at all of them.
/// `ofOutputs` has the set of each output that is read.
IdVector<CellId, ConstraintSetId> constraintsOfTiles(
    const Netlist& by, ConstraintSetId own,
    std::span<const std::optional<ConstraintSetId>> ofOutputs, Constraints& constraints);

}  // namespace fabc::map
