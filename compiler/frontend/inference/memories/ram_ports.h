// Makes a `Memory` of a source's writes and clocked reads, with few enough ports for a RAM.
#pragma once

#include "compiler/frontend/inference/memories/open_memory.h"
#include "compiler/logic/tiling/memory_plan.h"

namespace fabc::inference {

struct RamCell {
  PrimitiveRef primitive;
  Literals inputs;
  /// The outputs are those of each read in turn.
  MemoryPlan plan;
};

/// Returns nothing if the RAM has too few ports, even once those that are never used together share
/// one. The netlist stays as it is.
std::optional<RamCell> ramCellFor(GateView& view, const SourceMemory& memory,
                                  std::span<const ClockedRead> reads, const RamType& ram);

}  // namespace fabc::inference
