// Rerouting one connection into a window of delay, over wires that no net uses.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

struct Detour {
  /// The node of the net's tree that it leaves, and the nodes from there to the pin.
  NodeId start;
  std::vector<NodeId> nodes;
  /// What the detour adds to the way that it replaces, in ps and fF.
  float extraDelay = 0;
  float extraLoad = 0;
};

class DetourRouter {
 public:
  DetourRouter(const Design& design, Routing& routing);

  /// The capacitance of the cheapest wire, in fF. A smaller budget buys no detour.
  float cheapestWire() const { return cheapestWire_; }
  /// Whether the connection comes from another site, and no other would be delayed with it.
  bool canMove(ConnectionId connection) const;
  /// The way of least capacitance whose extra delay is from `least` to `most`.
  std::optional<Detour> find(ConnectionId connection, float least, float most, float budget) const;
  /// Any way whose extra delay is in the window, which may be many wires off. All connections from
  /// the driver into the sink's cluster are delayed with it.
  std::optional<Detour> findLong(ConnectionId connection, float least, float most) const;
  void take(ConnectionId connection, const Detour& detour);

 private:
  std::optional<Detour> search(ConnectionId connection, float least, float most, float budget,
                               bool isLong) const;
  /// The steps that only this connection uses, from its pin back.
  std::vector<uint32_t> branchOf(ConnectionId connection) const;

  const Device& device_;
  const BlockGraph& graph_;
  const Placement& placement_;
  Routing& routing_;
  IdVector<NodeId, bool> used_;
  double line_;
  float cheapestWire_;
  float delayPerTile_ = 0;
};

}  // namespace fabc
