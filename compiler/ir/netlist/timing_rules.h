// Declared clocks, the delays of ports, and the exceptions on paths. Times are in ps.
#pragma once

#include <array>
#include <tuple>

#include "compiler/ir/netlist/constraints.h"
#include "compiler/ir/netlist/primitive.h"

namespace fabc {

/// On an asynchronous reset these are known as recovery and removal.
enum class TimingCheck : uint8_t { Setup, Hold };
inline constexpr std::array kTimingChecks{TimingCheck::Setup, TimingCheck::Hold};

constexpr int kMostPathCycles = 1'000'000;
constexpr double kLeastDerate = 0.01;
constexpr double kMostDerate = 100;

using ClockId = Id<struct DeclaredClockTag>;

/// All declared clocks start at one time, and so are related. One that no mark defines is virtual.
struct DeclaredClock {
  std::string name;
  double period = 0;  // or 0 for as fast as it will go
  double rise = 0;
  double fall = 0;
  /// The clock that it is generated from, which is declared before it.
  ClockId master;
  /// Its latency before it reaches the chip, beyond that of its master.
  double early = 0;
  double late = 0;
  SourceLoc loc;
};

struct PathRule {
  /// Of the first three, each overrides those before it.
  enum class Kind : uint8_t { Multicycle, Bound, False, Uncertainty };
  /// Unless it takes `any`, an end takes the cells that are marked with the rule, and the clocks.
  struct End {
    bool any = true;
    std::optional<Edge> edge;
    std::vector<ClockId> clocks;
  };

  Kind kind = Kind::False;
  TimingCheck check = TimingCheck::Setup;
  double value = 0;  // a time, or a number of cycles
  /// Whether the cycles are those of the launching clock.
  bool countsLaunches = false;
  /// Whether a bound leaves out the clocks' arrivals.
  bool ignoresClocks = false;
  End from;
  End to;
  SourceLoc loc;
};

/// The time that a port's signal spends off the chip, counted from an edge of a clock.
struct PortDelay {
  ClockId clock;  // or none, for that of the flip-flop at the path's other end
  Edge edge = Edge::Rising;
  TimingCheck check = TimingCheck::Setup;
  double time = 0;

  auto key() const { return std::tuple(clock.index(), edge, check, time); }
  bool operator<(const PortDelay& other) const { return key() < other.key(); }
};

/// What `TimingMarks` stand for. Cells that the rules treat alike have the same marks.
struct TimingMark {
  // These two are for the start or the end of a path.
  std::vector<uint32_t> rules;  // rising
  std::vector<PortDelay> delays;
  /// The clocks that are defined on this port, or on this flip-flop's output.
  std::vector<ClockId> defines;
  /// Logic does not survive mapping. So where a clock is defined on logic, each flip-flop behind it
  /// lists all the clocks on its pin, and whether they arrive inverted.
  std::vector<std::pair<ClockId, bool>> clockedBy;
  /// The value that an input is taken to keep.
  std::optional<bool> level;

  bool operator<(const TimingMark& other) const {
    return std::tie(rules, delays, defines, clockedBy, level) <
           std::tie(other.rules, other.delays, other.defines, other.clockedBy, other.level);
  }
};

struct TimingRules {
  IdVector<ClockId, DeclaredClock> clocks;
  std::vector<PathRule> rules;
  /// The first says nothing.
  std::vector<TimingMark> marks{1};
  /// What the chip's delays are multiplied by, where a short one is the worse and a long one is.
  double earlyDerate = 1;
  double lateDerate = 1;
};

inline const TimingRules& timingRulesOf(const Constraints& constraints) {
  static const TimingRules kNone;
  return constraints.timing ? *constraints.timing : kNone;
}

/// The place of a period or a bound that a build could miss, if the design has one.
inline std::optional<SourceLoc> firstDeadline(const Constraints& constraints) {
  for (const ConstraintSet& set : constraints.sets) {
    if (set.period > 0) return set.periodLoc;
  }
  for (const DeclaredClock& clock : timingRulesOf(constraints).clocks) {
    if (clock.period > 0) return clock.loc;
  }
  for (const PathRule& rule : timingRulesOf(constraints).rules) {
    if (rule.kind == PathRule::Kind::Bound) return rule.loc;
  }
  return std::nullopt;
}

}  // namespace fabc
