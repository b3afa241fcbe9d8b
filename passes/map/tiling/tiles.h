// Builds what the plan for one memory or product says.
#pragma once

#include "compiler/logic/tiling/memory_plan.h"
#include "compiler/logic/tiling/product_plan.h"

namespace fabc::map {

struct Tiles {
  Netlist netlist;
  /// compiler/proof/tilings/tilings.h says what this holds.
  std::vector<uint32_t> guide;
};

/// `pins` are as `EqualPins` gives them. The flip-flops may have load enables.
Tiles tileMemory(const Primitive& memory, std::span<const Literal> pins, const RamType& ram,
                 const MemoryPlan& plan);

/// Makes the lowest `bits` bits. The tiles are summed by adders if `useChains`, or else by LUTs.
Tiles tileProduct(const Product& product, int bits, const MultiplierType& multiplier,
                  const ProductPlan& plan, bool useChains);

}  // namespace fabc::map
