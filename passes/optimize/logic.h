// A netlist's logic as an and-inverter graph that remembers where each part came from.
#pragma once

#include "compiler/logic/aig.h"
#include "compiler/logic/hard_paths.h"

namespace fabc::optimize {

struct Logic {
  /// The cells that are no LUTs are its first nodes after the constant, in their order.
  Aig aig;
  /// The sinks as `sinksOf` lists them, and then the barriers that must stay in any case.
  std::vector<Literal> roots;
  size_t sinks = 0;
  /// Those of the roots that are clocks and asynchronous resets or lead to them, by their index.
  std::vector<size_t> controls;
  /// For each node, the cell whose work it does.
  std::vector<CellId> makers;
  /// The named LUTs whose nets are still in the graph.
  std::vector<std::pair<CellId, Literal>> namedNets;
  /// In levels, and from the sinks by their index.
  HardPaths hardPaths;

  /// Whether the node is an AND that may be looked into.
  bool isGate(uint32_t node) const { return aig.isAnd(node) && !aig.isBarrier(node); }
  HardPaths hardPathsInGraph() const {
    return hardPaths.over([&](uint32_t sink) { return roots[sink].node(); });
  }
};

/// Without a fabric, hard cells take no time.
Logic logicOf(const Netlist& netlist, const FabricOutline* fabric = nullptr);

/// The netlist that `logic` was made of, with gates of two inputs for its LUTs and no derivation.
Netlist netlistOf(const Logic& logic, const Netlist& original);

/// Counts the roots and live gates that read each node.
std::vector<int> countFanouts(const Logic& logic);

/// The two operands, if the node is their exclusive or.
std::optional<std::array<Literal, 2>> xorOperands(const Aig& aig, uint32_t node);

}  // namespace fabc::optimize
