// A design's wires and delays, as far as they are known. What no pass has settled is estimated.
#pragma once

#include "compiler/fabric/electrical/transistors.h"
#include "compiler/ir/design.h"
#include "compiler/timing/timer.h"

namespace fabc {

struct Parasitics {
  enum class Basis : uint8_t { Netlist, Placement, Routing };

  /// The netlist must be mapped.
  explicit Parasitics(const Design& design);

  Basis basis = Basis::Netlist;
  const Netlist& netlist;
  BlockGraph graph;
  Floorplan floorplan;
  float pitch = 0;
  /// The area and the leakage of all the fabric's routing.
  CircuitCost routing;

  ConnectionDelays delays;
  LutPins pins;
  DelayTaps taps;
  /// For each net, the fF of its wires and their switches, and the clusters that it enters.
  IdVector<BlockId, float> capacitance;
  IdVector<BlockId, float> entries;
  /// Each block's tile. Before placement, only the tiles of flip-flops mean anything.
  IdVector<BlockId, Point> tiles;

 private:
  void measure(const Design& design);
  void estimate(const Design& design);
  void placeClusters(const Packing& packing, const FlatPlacement& wishes);
  void imaginePlacement();
};

/// The fF that a node adds to its net, less a cluster's input `line`, which counts as logic.
float switchedBy(const Device& device, NodeId node, double line);

}  // namespace fabc
