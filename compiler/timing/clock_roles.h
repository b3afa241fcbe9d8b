// What each input of the logic in front of a clock pin does: it brings a clock, opens a gate, or
// selects. Only the logic and the user's constraints say which, and never a name.
#pragma once

#include <map>
#include <set>

#include "compiler/ir/netlist/timing_rules.h"
#include "compiler/ir/physical/block_graph.h"
#include "compiler/timing/unateness.h"

namespace fabc {

/// The marks of the cell whose net leaves a block, or else of its port.
const ConstraintSet& startConstraintsOf(const Netlist& netlist, const Block& block);

struct ClockLogic {
  struct Input {
    ConnectionId wire;
    Unateness sense;
  };
  /// It matters only while the clock on another wire is at one level, and must be still then.
  struct Enable {
    ConnectionId wire;
    ConnectionId clock;
    bool whileHigh = true;
  };

  std::vector<Input> clocks;
  std::vector<Enable> enables;
  bool hasSelect = false;
  /// Whether nothing told its clock from its enables, so that several are taken as clocks.
  bool isGuessed = false;
};

/// The LUTs through which a clock passes on its way to one of `nets`.
std::map<BlockId, ClockLogic> findClockLogic(const Netlist& netlist, const BlockGraph& graph,
                                             std::span<const BlockId> nets);

}  // namespace fabc
