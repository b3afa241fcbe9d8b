// Chooses what holds each memory of the source: the fabric's RAM, or logic.
#pragma once

#include "compiler/frontend/inference/gate_view.h"
#include "compiler/frontend/inference/hard_cells.h"
#include "compiler/ir/device/fabric.h"

namespace fabc::inference {

/// Leaves no stand-in alive. `fabric` may be null.
void inferMemories(GateView& view, const HardNotes& notes, const Fabric* fabric);

}  // namespace fabc::inference
