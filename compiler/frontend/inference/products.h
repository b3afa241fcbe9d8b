// Shares out the multipliers of a fabric of fixed size among the products that would like them.
#pragma once

#include "compiler/frontend/inference/gate_view.h"
#include "compiler/frontend/inference/hard_cells.h"
#include "compiler/ir/device/fabric.h"

namespace fabc::inference {

/// Those that save the most keep their cells. The rest become logic, and a remark says so.
void spillProducts(GateView& view, const HardNotes& notes, const Fabric& fabric);

}  // namespace fabc::inference
