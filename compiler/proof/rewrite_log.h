// How a netlist was rewritten, in steps that are each quick to prove. LUTs that change where no
// output can tell leave the two netlists with few nets in common, so a proof of the whole at once
// would be as hard as the circuit.
#pragma once

#include <optional>

#include "compiler/logic/lut_network.h"

namespace fabc {

class RewriteLog {
 public:
  /// Logs a rewrite that `WindowProver` proves in the window of that reach.
  void addInWindow(size_t reach, const Rewrite& rewrite);
  /// Logs rewrites of LUTs that are hidden while `select` is `idle`, and that compute what they did
  /// while it is not. They may add LUTs for one another.
  void addWhileHidden(CellId select, bool idle, std::span<const Rewrite> rewrites);
  /// Logs a rewrite that holds for all values of `leaves`. There are at most
  /// `LutCone::kMostLeaves`.
  void addByTables(std::span<const CellId> leaves, const Rewrite& rewrite);

  bool empty() const { return log_.steps.size() == 0; }
  const RewriteSteps& steps() const { return log_; }

 private:
  void push(const Rewrite& rewrite);

  RewriteSteps log_;
};

struct Replay {
  /// The result is equivalent to the netlist that the replay began with, whatever the log held.
  /// There is none if a step is malformed or was not proved.
  std::optional<Netlist> netlist;
  size_t satCalls = 0;
};

Replay replay(const Netlist& netlist, const RewriteSteps& log, int conflictLimit);

}  // namespace fabc
