#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

enum class MapMode : uint8_t { Auto, Keep, Fresh };

struct MapOptions {
  MapMode mode = MapMode::Auto;
  double area = 0;
};

/// Keeps the LUTs, less buffers, constants and dead logic. Those wider than `lutSize` are split.
Netlist keepStructure(const Netlist& netlist, int lutSize);

/// Covers the logic with LUTs at the least depth that priority cuts find, then recovers area.
/// With `area` from 0 to 1, depth may grow from that least depth to whatever saves LUTs. `from` is
/// `netlist` itself, unless that is the one that was read.
Netlist mapAfresh(const Netlist& netlist, int lutSize, double area = 0,
                  std::shared_ptr<const Netlist> from = {});

PassInfo mapPass();

}  // namespace fabc
