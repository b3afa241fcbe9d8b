// The `pack` pass, which chooses the fabric's size and groups logic elements into clusters.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc::pack {

struct PackOptions {
  double timing = 1;
  double activity = 0;
  double effort = 1;
  int variant = 0;
};

/// Settles the fabric's size, places the netlist flat on it, and forms clusters by that placement.
void pack(Design& design, const PackOptions& options, const Context& context);

/// Forms clusters by the flat placement that the design has, on its floorplan or a larger one.
void packAround(Design& design, BlockGraph graph, const PackOptions& options,
                const Context& context);

PassInfo packPass();

}  // namespace fabc::pack
