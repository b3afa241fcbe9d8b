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
    bool isCarry = false;  // the path leaves an adder by its carry
  };
  std::vector<Stage> stages;
  /// Whether the path runs from one edge of a clock to the other, and so has half a period.
  bool halfCycle = false;
};

class Timer {
 public:
  Timer(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan);

  /// Gives the latest input of each LUT the fastest pin, which is optimal, and times the result.
  void analyze(const ConnectionDelays& delays);
  void analyze(const ConnectionDelays& delays, const LutPins& pins, const DelayTaps& taps = {});

  /// The shortest clock period at which every timed path is met.
  float criticalPath() const { return criticalPath_; }
  /// The path that is furthest from meeting its clock's period, if the design sets any.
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

 private:
  float timeOf(ConnectionId input, const ConnectionDelays& delays) const {
    return arrivals_[graph_[input].driver] + delays[input] + pinDelays_[input];
  }
  void noteEndpoint(BlockId block, const PathGroup& group);
  void choosePins(BlockId element, const ConnectionDelays& delays);
  void propagateArrivals(const PathGroup& group, const ConnectionDelays& delays, bool choose);
  void propagateSlacks(const PathGroup& group, const ConnectionDelays& delays);
  float spreadBlame(const PathGroup& group, const ConnectionDelays& delays, float softness,
                    IdVector<ConnectionId, float>& blame) const;
  void analyzeGroups(const ConnectionDelays& delays, bool arrivalsKnown);

  const BlockGraph& graph_;
  const Floorplan& floorplan_;
  ClockDomains domains_;
  TimingGraph nodes_;
  std::vector<uint8_t> pinsBySpeed_;
  LutPins pins_;
  IdVector<ConnectionId, float> pinDelays_;
  IdVector<BlockId, float> arrivals_;  // at outputs
  IdVector<BlockId, float> ends_;      // of paths through the inputs
  IdVector<BlockId, float> tails_;     // longest way on from the output
  IdVector<BlockId, float> periods_;
  IdVector<ConnectionId, float> criticality_;
  float criticalPath_ = 0;
  float mostUrgent_ = 0;
  Slack worstSlack_;
  const PathGroup* worstGroup_ = nullptr;
  BlockId worstEndpoint_;
};

}  // namespace fabc
