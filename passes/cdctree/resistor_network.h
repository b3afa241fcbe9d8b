// The circuit of CDCTree.
#pragma once

#include "compiler/geometry/wire_tree.h"
#include "compiler/ir/problems/layout.h"

namespace fabc::cdctree {

/// Each edge of an escape graph is a resistor, each terminal feeds in one ampere, and each junction
/// on the rim goes to ground through one ohm.
class ResistorNetwork {
 public:
  ResistorNetwork(const WireGraph& graph, const PlaneNet& net, std::span<const Shape> obstacles);

  bool isOnRim(Junction junction) const { return toGround_[junction.index()] != 0; }
  /// The current in the edge to the junction's `index`th neighbour, whichever way it flows.
  double current(Junction junction, size_t index) const;

 private:
  void addResistors(std::span<const Shape> obstacles);
  void groundRims();

  const WireGraph& graph_;
  std::vector<double> conductances_;
  std::vector<double> toGround_;
  std::vector<double> voltages_;
};

}  // namespace fabc::cdctree
