// Static timing analysis. The structure is fixed; the caller brings the delays, so that one engine
// serves packing, placement, routing and the final report. Times are in ps.
#pragma once

#include "compiler/timing/clock_domains.h"
#include "compiler/timing/timing_graph.h"

namespace fabc {

/// Each delay runs from the driver's output to the LUT pin, crossbar included, or to the pad.
using ConnectionDelays = IdVector<ConnectionId, float>;
using LutPins = IdVector<ConnectionId, uint8_t>;

/// The tap of each connection's delay element. The list is empty when all are 0.
using DelayTaps = IdVector<ConnectionId, uint8_t>;

struct TimingPath {
  struct Stage {
    BlockId block;
    float wireDelay = 0;   // into the block
    float cellDelay = 0;   // through it: clock to Q, a LUT, a pad, or a LUT and the setup time
    bool isCarry = false;  // the path enters a chain at this adder, and goes along its carries
  };
  std::vector<Stage> stages;
  /// Whether the path runs from one edge of a clock to the other, and so has half a period.
  bool halfCycle = false;
  /// When the clock reaches each end, and the time that a port's signal spends off the chip there.
  float launchClock = 0;
  float captureClock = 0;
  float inputDelay = 0;
  float outputDelay = 0;
};

class Timer {
 public:
  Timer(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan);

  /// Gives the latest input of each LUT the fastest pin, which is optimal, and times the result.
  void analyze(const ConnectionDelays& delays);
  /// This also counts the groups that do not steer.
  void analyze(const ConnectionDelays& delays, const LutPins& pins, const DelayTaps& taps = {});

  /// The shortest clock period at which every timed path is met. Paths with a bound of their own
  /// count only if there are no others.
  float criticalPath() const { return criticalPath_; }
  /// The path that is furthest from meeting its period or its longest delay, if the design sets
  /// any.
  struct Slack {
    float time = 0;
    BlockId endpoint;
    const PathGroup* group = nullptr;
  };
  const Slack& worstSlack() const { return worstSlack_; }
  /// The most urgent path through the connection, as a share of the most urgent of all.
  float criticality(ConnectionId connection) const { return criticality_[connection]; }
  /// The period that paths into a flip-flop or an output pad need.
  float periodAt(BlockId endpoint) const { return periods_[endpoint]; }
  std::optional<float> slackAt(BlockId endpoint) const { return slacks_[endpoint]; }
  const LutPins& lutPins() const { return pins_; }
  const ClockDomains& domains() const { return domains_; }

  // In the functions below, `delays` must be those that were last analysed.
  /// How much the critical path grows with each connection's delay, when paths within about
  /// `softness` of the longest share the blame.
  IdVector<ConnectionId, float> sensitivities(const ConnectionDelays& delays, float softness);
  TimingPath traceCriticalPath(const ConnectionDelays& delays);

  /// The times for one group of paths. A block outside it is far too early or late to matter.
  struct Schedule {
    IdVector<BlockId, float> arrivals;
    /// By when each input must be through its LUT pin, for no path to outgrow the group's longest.
    /// The slack of a path through an adder or a hard block all goes to the part before it.
    IdVector<BlockId, float> deadlines;
  };
  std::vector<Schedule> schedules(const ConnectionDelays& delays);

  /// The longest paths of a group, which may be any of `ClockDomains::checks`.
  struct Lengths {
    IdVector<BlockId, float> toEnd;  // by node
    IdVector<BlockId, float> fromStart;
    IdVector<ConnectionId, float> through;
  };
  Lengths measure(const PathGroup& group, const ConnectionDelays& delays);
  TimingPath trace(const PathGroup& group, BlockId endNode, const ConnectionDelays& delays);
  /// Whether a length is that of a path, and does not stand for none.
  static bool isReached(float length) { return length > kUntimed / 2; }
  /// The latest time at which an edge reaches the end of its way.
  float clockArrival(WaveId wave) const { return clockArrivals_[wave][1]; }
  const TimingGraph& nodes() const { return nodes_; }

 private:
  /// The arrival of a net that no path of the group reaches. Adding delays leaves it far below 0.
  static constexpr float kUntimed = -1e30F;

  float timeOf(ConnectionId input, const ConnectionDelays& delays) const {
    return arrivals_[graph_[input].driver] + sign_ * delays[input] + sign_ * pinDelays_[input];
  }
  float exitOf(const TimingGraph::TimingNode& node) const {
    return sign_ < 0 && node.exitIsSetup ? 0 : sign_ * node.exit;
  }
  float lengthAt(BlockId end) const { return (ends_[end] + captures_[end]) * derate_; }
  float clockTime(const PathGroup& group, const PathPoint& point, bool late) const;
  void noteEndpoint(BlockId node, const PathGroup& group);
  void choosePins(BlockId element, const ConnectionDelays& delays);
  void setStarts(const PathGroup& group);
  void setEnds(const PathGroup& group);
  void propagateArrivals(const ConnectionDelays& delays, bool choose);
  void propagateGroup(const PathGroup& group, const ConnectionDelays& delays);
  /// Raises each of `longest` to `weight` times the longest path through its connection.
  void propagateTails(const ConnectionDelays& delays, float weight,
                      IdVector<ConnectionId, float>& longest);
  float spreadBlame(const PathGroup& group, const ConnectionDelays& delays, float softness,
                    IdVector<ConnectionId, float>& blame) const;
  void analyzeGroups(const ConnectionDelays& delays, bool isRouted);

  const BlockGraph& graph_;
  const Floorplan& floorplan_;
  TimingGraph nodes_;
  ClockDomains domains_;
  std::vector<uint8_t> pinsBySpeed_;
  LutPins pins_;
  IdVector<ConnectionId, float> pinDelays_;
  IdVector<WaveId, std::array<float, 2>> clockArrivals_;  // early and late
  // These are of the group in hand. Its times are negated for a hold check, and not yet derated.
  float sign_ = 1;
  float derate_ = 1;
  IdVector<BlockId, float> arrivals_;  // at outputs
  IdVector<BlockId, float> ends_;      // of paths through the inputs
  IdVector<BlockId, float> captures_;  // what an end adds to that
  IdVector<BlockId, float> tails_;     // longest way on from the output

  IdVector<BlockId, float> periods_;
  IdVector<BlockId, std::optional<float>> slacks_;
  IdVector<ConnectionId, float> criticality_;
  float criticalPath_ = 0;
  float mostUrgent_ = 0;
  Slack worstSlack_;
  const PathGroup* worstGroup_ = nullptr;
  BlockId worstEndpoint_;
};

}  // namespace fabc
