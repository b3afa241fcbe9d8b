// What the wires and multiplexers of a device cost, by the transistor model. It reads only the
// graph, so no kind of fabric is treated better than another.
#pragma once

#include <string>

#include "compiler/fabric/electrical/transistors.h"
#include "compiler/ir/device/device.h"

namespace fabc {

struct SegmentSpec {
  /// Stands for a value that follows from the size of the tile.
  static constexpr double kOpen = -1;

  std::string name;
  int length = 0;
  double share = 0;        // percent of the tracks
  double resistance = 0;   // for each tile
  double capacitance = 0;  // for each tile
};

/// Sets the pitch of the tiles from their area, and then the load and the delay of every node. A
/// segment that gives its own resistance or capacitance keeps it.
void deriveRouting(Device& device, std::span<const SegmentSpec> segmentOfClass);

/// The multiplexer and the buffer that drive a node. The cost is zero for an output pin, and for a
/// node that nothing drives.
CircuitCost driverOf(const Device& device, NodeId node);

/// The area and the leakage of the drivers of all nodes.
CircuitCost routingTotal(const Device& device);
/// The area of the device's clusters, blocks and routing, in square micrometres.
double areaOf(const Device& device);

}  // namespace fabc
