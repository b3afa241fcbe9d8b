// What reaches each net within a cycle, which bounds the nets that a rewrite may make it read.
#pragma once

#include <algorithm>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

struct ConeSources {
  /// Stands for all domains past the first 63, which cannot be told apart.
  static constexpr uint64_t kOtherDomains = uint64_t{1} << 63;

  uint64_t domains = 0;  // a bit for each clock and edge
  uint64_t falseStarts = 0;
  /// It rises through each hard cell that a signal passes within a cycle. So while no logic gains
  /// an input of a later stage than its own, no loop can close through one.
  uint32_t stage = 0;

  void include(const ConeSources& other) {
    domains |= other.domains;
    falseStarts |= other.falseStarts;
    stage = std::max(stage, other.stage);
  }
  /// Whether a net with the other sources would bring nothing new.
  bool covers(const ConeSources& other) const {
    return (other.domains & (~domains | kOtherDomains)) == 0 &&
           (other.falseStarts & ~falseStarts) == 0 && other.stage <= stage;
  }
};

IdVector<CellId, ConeSources> coneSourcesOf(const Netlist& netlist);

/// The nets on the clock pins of a hard cell, less the constants on those that it does not use. Any
/// other cell has none.
CellList hardClocksOf(const Netlist& netlist, const Cell& cell);

/// The cells that reach a clock or an asynchronous reset within a cycle.
IdVector<CellId, bool> controlLogicOf(const Netlist& netlist);

}  // namespace fabc
