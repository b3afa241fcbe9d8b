#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

enum class MapMode : uint8_t { Auto, Keep, Fresh };

struct MapOptions {
  MapMode mode = MapMode::Auto;
};

/// Keeps the LUTs, less buffers, constants and dead logic. Those wider than `lutSize` are split.
Netlist keepStructure(const Netlist& netlist, int lutSize);

/// Covers the logic with LUTs at the least depth that priority cuts find, then recovers area.
Netlist mapAfresh(const Netlist& netlist, int lutSize);

PassInfo mapPass();

}  // namespace fabc
