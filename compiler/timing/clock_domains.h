// Which paths are timed, and against what. The starts and the ends of paths fall into classes that
// the clocks and the rules treat alike, and each pair of classes has a deadline. Times are in ps.
#pragma once

#include "compiler/ir/netlist/timing_rules.h"
#include "compiler/timing/timing_graph.h"

namespace fabc {

class ClockNetwork;
struct PointClass;
using WaveId = Id<struct WaveTag>;

/// Why paths have no check.
enum class Untimed : uint8_t { No, Unrelated, FalsePath, NoPortDelay, NoPeriod };

/// What some paths must meet. A hold check is a setup check with every time negated, so a path's
/// slack is always its budget less its length.
struct Deadline {
  TimingCheck check = TimingCheck::Setup;
  Untimed untimed = Untimed::No;
  /// The budget in periods: a half from one edge to the other, or two for two cycles.
  float share = 1;
  float period = 0;  // that the design asks for, or 0
  /// It has no value if it depends on a period that is not given.
  std::optional<float> budget;
  /// What the clocks' latencies and their uncertainty add to the length.
  float margin = 0;
  bool isBound = false;
  bool ignoresClocks = false;
  SourceLoc periodLoc;

  float sign() const { return check == TimingCheck::Setup ? 1 : -1; }
  float periodsPerPath() const { return 1 / std::max(share, 1e-3F); }
  /// Whether a longer period would mend a miss.
  bool setsPeriod() const { return untimed == Untimed::No && !isBound && share > 0; }
};

enum class EndKind : uint8_t { Pad, Register, Reset, GateEnable };

/// A start or an end of paths.
struct PathPoint {
  BlockId node;
  WaveId wave;  // the clock's way there, unless it takes no time
  float outside = 0;
};

/// The paths from some classes of starts to some classes of ends.
struct PathGroup : Deadline {
  std::vector<uint32_t> starts;
  std::vector<uint32_t> ends;
  /// How much the paths matter, against those that must meet the shortest period.
  float urgency = 1;
  /// Whether placement and routing work on these paths. The others count once they are routed.
  bool steers = true;
  // These two hold for the groups of `ClockDomains::checks`.
  bool startsAtPad = false;
  EndKind endKind = EndKind::Register;
};

class ClockDomains {
 public:
  /// Adds to `nodes` the ends at resets and at the enables of gates.
  ClockDomains(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan,
               TimingGraph& nodes);

  /// As few groups as hold every path that bounds the speed. Most designs need only one.
  const std::vector<PathGroup>& groups() const { return groups_; }
  /// All paths for both checks, timed or not, in groups that have one kind of start and of end.
  std::vector<PathGroup> checks() const;
  std::span<const PathPoint> starts(uint32_t startClass) const;
  std::span<const PathPoint> ends(uint32_t endClass) const;
  /// Whether one group steers, in which every start launches at time 0.
  bool timesEverything() const { return timesEverything_; }
  const ClockNetwork& network() const { return *network_; }
  const TimingRules& rules() const { return rules_; }
  int familyCount() const;

 private:
  void formGroups();
  void weighGroups();

  const TimingRules& rules_;
  std::shared_ptr<const ClockNetwork> network_;
  std::shared_ptr<const std::vector<PointClass>> starts_;
  std::shared_ptr<const std::vector<PointClass>> ends_;
  std::vector<PathGroup> groups_;
  bool timesEverything_ = false;
};

}  // namespace fabc
