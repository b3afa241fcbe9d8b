// Collects timing constraints, from the language and from SDC alike, and marks the netlist with
// them.
#pragma once

#include <set>

#include "compiler/frontend/timing/constraint_targets.h"
#include "compiler/ir/netlist/timing_rules.h"

namespace fabc {

/// One end of the paths that a rule is about.
struct PathTargets : PathRule::End {
  std::vector<ConstraintSetId*> cells;
};

/// Where a clock is defined: on nets, and on outputs that send it off the chip.
struct ClockPlaces {
  std::vector<CellId> nets;
  std::vector<ConstraintSetId*> outputs;
  /// Whether clocks that are there already stay.
  bool adds = false;
};

/// How a generated clock follows from its master.
struct ClockRatio {
  int64_t divide = 1;
  int64_t multiply = 1;
  std::optional<double> duty;  // as a share
  /// Three edges of the master, counted from 1, and a shift for each. They replace the above.
  std::vector<int64_t> edges;
  std::vector<double> shifts;
  bool inverts = false;
};

class TimingBuilder {
 public:
  struct Latency {
    std::array<double, 2> source{};  // early and late
    std::optional<std::array<double, 2>> network;
    /// If it is, the network's latency is only what the chip has.
    bool isPropagated = false;
  };

  explicit TimingBuilder(ConstraintTargets& targets) : targets_(targets) {}

  /// A clock of the same name is replaced. The waveform has the times of a rise and a fall, or
  /// none.
  ClockId addClock(DeclaredClock clock, std::span<const double> waveform,
                   const ClockPlaces& places);
  ClockId addGeneratedClock(DeclaredClock clock, const ClockRatio& ratio,
                            const ClockPlaces& places);
  const IdVector<ClockId, DeclaredClock>& clocks() const { return rules_.clocks; }
  ClockId clockNamed(std::string_view name) const;
  /// The clocks that reach a net, or else those that reach the flip-flops that it is made from.
  std::vector<ClockId> clocksAt(CellId net) const;
  /// The first of the clocks that are defined on a net, if any are.
  ClockId clockOn(CellId net) const;
  Latency& latencyOf(ClockId clock) { return latencies_[clock]; }

  /// Unless it `adds`, it replaces the port's delays for the same check.
  void addDelay(ConstraintSetId* port, bool isInput, const PortDelay& delay, bool adds);
  void addRule(PathRule rule, const PathTargets& from, const PathTargets& to);
  /// No paths between the groups are timed. A lone group is set against all other clocks.
  void separate(std::vector<PathTargets> groups, SourceLoc loc);
  void holdInput(ConstraintSetId* input, bool level);
  /// Of several factors, the worst counts.
  void derate(bool isLate, double factor) {
    double& known = isLate ? rules_.lateDerate : rules_.earlyDerate;
    known = known == 1 ? factor : (isLate ? std::max(known, factor) : std::min(known, factor));
  }

  void finish();

 private:
  struct Marks {
    TimingMark start;
    TimingMark end;
    TimingMark clock;
  };
  struct Reach {
    std::set<std::pair<ClockId, bool>> clocks;  // and whether each is inverted
    bool isDefinedOnLogic = false;
    bool isDivided = false;
  };

  ClockId place(DeclaredClock clock, const ClockPlaces& places);
  Reach reachOf(CellId net) const;
  void markClockedCells();
  void settleLatencies();
  void addFalsePaths(const PathTargets& from, const PathTargets& to, SourceLoc loc);

  ConstraintTargets& targets_;
  TimingRules rules_;
  std::map<ConstraintSetId*, Marks> marks_;
  std::map<CellId, std::vector<ClockId>> onNets_;
  std::map<ClockId, Latency> latencies_;
  std::vector<std::pair<PathTargets, SourceLoc>> loneGroups_;
};

}  // namespace fabc
