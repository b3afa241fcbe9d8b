// The cells and ports that a constraint can name, and the clocks that they have.
#pragma once

#include "compiler/frontend/language/design/net_finder.h"
#include "compiler/frontend/language/evaluate.h"

namespace fabc {

class ConstraintTargets {
 public:
  /// A hard cell with a clock counts among the flip-flops, and so do the outputs that it launches.
  /// The rest of the hard cells count among the LUTs. A clock stands for its flip-flops.
  enum Wanted : uint8_t { kInputs = 1, kOutputs = 2, kFlipFlops = 4, kLuts = 8, kClocks = 16 };

  explicit ConstraintTargets(Netlist& netlist);

  /// The marks of all that a pattern matches.
  std::vector<ConstraintSetId*> find(const std::string& pattern, int wanted);
  /// The same for a name, a pattern or a list of them, each of which must match some `what`.
  std::vector<ConstraintSetId*> find(const ast::Expr& expr, const Scope& scope, int wanted,
                                     std::string_view what);
  /// A hard cell brings its outputs. A register that went into a RAM is now a wire from one of
  /// them.
  CellList cellsMeantBy(CellId net, int wanted) const;
  std::vector<std::string> candidates(int wanted) const;
  bool isWanted(CellId net, int wanted) const;
  ConstraintSet& constraintSetOf(ConstraintSetId& id);

  /// The drivers of the nets that match, through wires.
  std::vector<CellId> driversOf(std::string_view pattern) const;
  CellId driverOf(CellId net) const { return roots_[net]; }
  CellList clocksOf(const Cell& cell) const;
  /// Where a cell's net serves as a clock, the nets that it is made from.
  CellList makingsOf(const Cell& cell) const;
  /// Whether a net is a clock, or one is made from it.
  bool makesClock(CellId net) const;
  /// The cells on each clock, by its driver.
  const std::map<CellId, std::vector<CellId>>& clocked() const { return clocked_; }
  Netlist& netlist() { return netlist_; }
  const NetFinder& finder() const { return finder_; }

 private:
  std::vector<CellId> driversOf(const NetFinder::Matches& matches, std::string_view pattern) const;
  void findClocked(const std::vector<CellId>& nets, std::vector<ConstraintSetId*>& found);

  Netlist& netlist_;
  NetFinder finder_;
  IdLists<CellId, CellId> hardOutputs_;
  IdVector<CellId, CellId> roots_;  // through wires
  std::map<CellId, std::vector<CellId>> clocked_;
  mutable IdVector<CellId, bool> makesClock_;  // found when it is first needed
};

}  // namespace fabc
