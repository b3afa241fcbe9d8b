// What the timer walks: the blocks, and the ways through adders and hard blocks. Times are in ps.
#pragma once

#include "compiler/ir/device/floorplan.h"
#include "compiler/ir/physical/block_graph.h"

namespace fabc {

/// Each block is a node with its own id. Nodes inside adders and hard blocks are numbered after
/// them.
class TimingGraph {
 public:
  struct TimingNode {
    /// The connections that end here, whose delays the timer's caller brings.
    IdRange<ConnectionId> wires{0, 0};
    float launch = 0;  // from the clock or the outside to its output, unless it is combinational
    float exit = 0;    // what it adds after its latest input
    BlockId owner;
    bool isCombinational = true;
    bool isLut = false;        // its inputs may take any LUT pins
    bool exitIsSetup = false;  // which a hold check leaves out
  };
  /// A way whose delay does not depend on the placement.
  struct Arc {
    BlockId from;
    float delay = 0;
  };

  TimingGraph(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan);

  /// Adds a node at which paths only end. It reads its wires, and the arc if that has a start.
  BlockId addEnd(const TimingNode& node, Arc arc);

  const TimingNode& operator[](BlockId node) const { return nodes_[node]; }
  size_t size() const { return nodes_.size(); }
  std::span<const Arc> arcs(BlockId node) const { return arcs_[node]; }
  /// The combinational nodes, each after those that it reads, and then the others.
  const std::vector<BlockId>& order() const { return order_; }
  std::span<const BlockId> ends() const { return std::span(order_).subspan(combinational_); }
  /// What a connection's sink adds before its node. A LUT's pins are left at 0.
  const IdVector<ConnectionId, float>& pinDelays() const { return pinDelays_; }

 private:
  TimingNode nodeOf(BlockId id) const;
  BlockId addNode(BlockId owner, IdRange<ConnectionId> wires);
  void addArc(BlockId from, BlockId to, double delay);
  void addChain(std::span<const BlockId> chain);
  void addGroup(const HardGroup& group);
  /// A node for the latest bit of one of a hard cell's input ports.
  BlockId addInputPort(IdRange<BlockId> blocks, const BlockType& type, int port);
  void schedule();

  const Netlist& netlist_;
  const BlockGraph& graph_;
  const Floorplan& floorplan_;
  IdVector<BlockId, TimingNode> nodes_;
  std::vector<std::pair<BlockId, Arc>> looseArcs_;
  IdLists<BlockId, Arc> arcs_;
  std::vector<BlockId> order_;
  size_t combinational_ = 0;
  IdVector<ConnectionId, float> pinDelays_;
};

}  // namespace fabc
