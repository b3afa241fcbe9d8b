// How a netlist was rewritten, in steps that are each quick to prove. LUTs that change where no
// output can tell leave the two netlists with few nets in common, so a proof of the whole at once
// would be as hard as the circuit.
#pragma once

#include <optional>

#include "compiler/logic/lut_network.h"

namespace fabc {

/// The log travels in a derivation's lists. Mapping leaves the first list, which is the constant
/// node's, empty; a log puts its version there, and then has a list for each step.
using HintLists = decltype(Derivation::cuts);

class RewriteLog {
 public:
  RewriteLog();

  /// A rewrite that `WindowProver` proves in the window of that reach.
  void addInWindow(size_t reach, const Rewrite& rewrite);
  /// Rewrites of LUTs that are hidden while `select` is `idle`, and that compute what they did
  /// while it is not. They may add LUTs for one another.
  void addWhileHidden(CellId select, bool idle, std::span<const Rewrite> rewrites);

  bool empty() const { return lists_.size() == 1; }
  const HintLists& lists() const { return lists_; }

 private:
  void push(const Rewrite& rewrite);

  HintLists lists_;
};

bool isRewriteLog(const HintLists& lists);

struct Replay {
  /// Equal to the netlist that the replay began with, whatever the log held. Nothing if a step is
  /// malformed or was not proved.
  std::optional<Netlist> netlist;
  size_t satCalls = 0;
};

Replay replay(const Netlist& netlist, const HintLists& log, int conflictLimit);

}  // namespace fabc
