// The capacitance that each toggle of a net switches, in fF.
#pragma once

#include "compiler/fabric/electrical/cluster_model.h"
#include "compiler/timing/parasitics.h"

namespace fabc {

/// What a toggle costs at each LUT pin.
class PinLoads {
 public:
  explicit PinLoads(const Floorplan& floorplan);

  const ClusterModel& cluster() const { return cluster_; }
  /// The load from crossbar to LUT output. `influence` is how often the output follows the pin.
  float at(int pin, float influence, bool delayed = false) const;

 private:
  ClusterModel cluster_;
  std::vector<int> levels_;  // of each pin in the LUT's tree
};

/// For each connection into a LUT, the share of the LUT's rows in which it decides the output.
IdVector<ConnectionId, float> influences(const Netlist& netlist, const BlockGraph& graph);

/// Each net's load inside clusters: the driver's output, its lines, and the pins that read it.
IdVector<BlockId, float> logicLoads(const Parasitics& parasitics);

}  // namespace fabc
