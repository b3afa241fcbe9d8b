#include "compiler/timing/point_classes.h"

#include <llvm/ADT/STLExtras.h>

namespace fabc {
namespace {

/// A hard cell has one set of constraints, and may have several clocks. The block of each takes the
/// period of its own clock, and the rules that start at every output that it launches.
std::map<BlockId, ConstraintSet> constraintsOfHardClocks(const Netlist& netlist,
                                                         const BlockGraph& graph) {
  if (graph.hardGroups().empty()) return {};
  std::map<BlockId, const ConstraintSet*> ofClock;
  std::map<std::pair<CellId, uint32_t>, ConstraintSet> ofLaunched;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    const ConstraintSet& own = graph.constraintsOf(id);
    if (block.hasFlipFlop()) ofClock[block.clock()] = &own;
    if (block.kind != BlockKind::HardOutput || block.hasFlipFlop()) continue;
    const Cell& output = netlist.cells[block.output];
    const int clock = output.primitive->ports[output.primitive->portOfOutput(output.bit)].clock;
    ConstraintSet& shared = ofLaunched.try_emplace({block.hard, clock}, own).first->second;
    shared.falseFrom &= own.falseFrom;
    if (shared.marks.start != own.marks.start) shared.marks.start = 0;
  }
  std::map<BlockId, ConstraintSet> sets;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    if (!block.isRegistered() || block.hasFlipFlop()) continue;
    ConstraintSet& set = sets[id] = graph.constraintsOf(id);
    const ConstraintSet* timed = &set;
    if (const auto outputs = ofLaunched.find({block.hard, block.port});
        outputs != ofLaunched.end()) {
      timed = &outputs->second;
      set.falseFrom |= timed->falseFrom;
      if (timed->marks.start != 0) set.marks.start = timed->marks.start;
    }
    if (ofClock.contains(block.clock())) timed = ofClock[block.clock()];
    std::tie(set.period, set.periodLoc) = std::pair(timed->period, timed->periodLoc);
  }
  return sets;
}

class PointSorter {
 public:
  PointSorter(const Netlist& netlist, const BlockGraph& graph, const Floorplan& floorplan,
              const ClockNetwork& network, TimingGraph& nodes)
      : netlist_(netlist),
        graph_(graph),
        floorplan_(floorplan),
        network_(network),
        rules_(timingRulesOf(netlist.constraints)),
        nodes_(nodes),
        ofHardClocks_(constraintsOfHardClocks(netlist, graph)) {}

  PointClasses run() {
    for (const BlockId id : graph_.blocks()) {
      if (graph_[id].isRegistered()) addRegister(id);
      if (graph_[id].isPad()) addPad(id);
    }
    for (const ClockNetwork::Gate& gate : network_.gates()) addGate(gate);
    return {listOf(starts_), listOf(ends_)};
  }

 private:
  using Classes = std::map<PointClass, std::vector<PathPoint>>;

  std::vector<PointClass> listOf(Classes& classes) {
    std::vector<PointClass> list;
    for (auto& [shared, points] : classes) {
      list.push_back(shared);
      list.back().points = std::move(points);
      list.back().fastest = fastest_[shared.root];
    }
    return list;
  }

  PointClass markedAs(EndKind kind, const ConstraintSet& set, bool isStart) const {
    return {.kind = kind,
            .period = set.period,
            .falsePaths = isStart ? set.falseFrom : set.falseTo,
            .rules = rules_.marks[isStart ? set.marks.start : set.marks.end].rules,
            .periodLoc = set.periodLoc};
  }

  void declare(PointClass& shared, ClockId clock) const {
    shared.declared = clock;
    if (!clock.valid()) return;
    shared.period = static_cast<float>(rules_.clocks[clock].period);
    shared.periodLoc = rules_.clocks[clock].loc;
  }

  void enrol(Classes& classes, PointClass shared, BlockId node, WaveId id) {
    const ClockWave& wave = network_.waves()[id];
    shared.root = wave.root;
    shared.choices = wave.choices;
    declare(shared, wave.declared);
    float& fastest = fastest_[wave.root];
    if (shared.period > 0 && (fastest == 0 || shared.period < fastest)) fastest = shared.period;
    classes[std::move(shared)].push_back({node, wave.sources.empty() ? WaveId() : id});
  }

  void enrolClocked(Classes& classes, PointClass shared, BlockId node, BlockId block) {
    for (const WaveId id : network_.wavesInto(block)) {
      const ClockWave& wave = network_.waves()[id];
      shared.edge = wave.causeOf(graph_[block].edge);
      shared.dividedEdge =
          wave.edges[0] == wave.edges[1] ? std::optional(graph_[block].edge) : std::nullopt;
      enrol(classes, shared, node, id);
    }
  }

  void addRegister(BlockId id) {
    const ConstraintSet& set =
        ofHardClocks_.contains(id) ? ofHardClocks_.at(id) : graph_.constraintsOf(id);
    enrolClocked(starts_, markedAs(EndKind::Register, set, true), id, id);
    enrolClocked(ends_, markedAs(EndKind::Register, set, false), id, id);
    for (const Control which : {kClear, kPreset}) {
      const BlockId driver = graph_[id].controls.drivers[which];
      if (!driver.valid()) continue;
      // Flip-flops that are alike see a reset at the same time, so one stands for all.
      if (!resets_
               .emplace(driver, graph_[id].clock(), graph_[id].edge, set.falseTo, set.period,
                        set.marks.end, set.marks.clock)
               .second)
        continue;
      // A pad drives a global network sooner than it drives a wire.
      const double sooner = graph_[driver].isPad() ? floorplan_.io.inputDelay : 0;
      const BlockId node = nodes_.addEnd(
          {.exit = static_cast<float>(floorplan_.cluster.setup), .owner = id, .exitIsSetup = true},
          {driver, static_cast<float>(-sooner)});
      enrolClocked(ends_, markedAs(EndKind::Reset, set, false), node, id);
    }
  }

  void addPort(Classes& classes, BlockId pad, const ConstraintSet& set, bool isStart) {
    const std::vector<PortDelay>& delays =
        rules_.marks[isStart ? set.marks.start : set.marks.end].delays;
    for (const TimingCheck check : kTimingChecks) {
      PointClass shared = markedAs(EndKind::Pad, set, isStart);
      shared.only = check;
      for (const PortDelay& delay : delays) {
        if (delay.check != check) continue;
        shared.period = 0;
        declare(shared, delay.clock);
        shared.edge = delay.edge;
        shared.hasDelay = true;
        classes[shared].push_back(
            {pad, network_.waveLeaving(delay.clock), static_cast<float>(delay.time)});
      }
      if (shared.hasDelay) continue;
      shared.hasDelay = check == TimingCheck::Setup && set.outsideDelay > 0;
      classes[shared].push_back({pad});
    }
  }

  void addPad(BlockId id) {
    const Block& block = graph_[id];
    if (block.kind != BlockKind::OutputPad) {
      const ConstraintSet& set = startConstraintsOf(netlist_, block);
      if (!rules_.marks[set.marks.clock].level) addPort(starts_, id, set, true);
    }
    if (block.kind != BlockKind::InputPad) {
      const ConstraintSet& set = endConstraintsOf(netlist_, block);
      if (rules_.marks[set.marks.clock].defines.empty()) addPort(ends_, id, set, false);
    }
  }

  /// The check is made at the LUT's output, and has the constraints of what the gate clocks.
  void addGate(const ClockNetwork::Gate& gate) {
    const BlockId lut = graph_[gate.enable].sink;
    const auto [entry, isNew] = enables_.try_emplace(gate.enable);
    if (isNew) {
      entry->second =
          nodes_.addEnd({.wires = {gate.enable.index(), gate.enable.index() + size_t{1}},
                         .exit = nodes_[lut].exit,
                         .owner = lut},
                        {});
    }
    PointClass shared =
        markedAs(EndKind::GateEnable, graph_.constraintsOf(network_.blockBehind(lut)), false);
    shared.edge = gate.opens;
    shared.closes = gate.closes;
    enrol(ends_, std::move(shared), entry->second, gate.wave);
  }

  const Netlist& netlist_;
  const BlockGraph& graph_;
  const Floorplan& floorplan_;
  const ClockNetwork& network_;
  const TimingRules& rules_;
  TimingGraph& nodes_;
  std::map<BlockId, ConstraintSet> ofHardClocks_;
  Classes starts_;
  Classes ends_;
  std::map<BlockId, float> fastest_;
  std::set<std::tuple<BlockId, BlockId, Edge, uint64_t, float, uint32_t, uint32_t>> resets_;
  std::map<ConnectionId, BlockId> enables_;
};

}  // namespace

PointClasses classifyPoints(const Netlist& netlist, const BlockGraph& graph,
                            const Floorplan& floorplan, const ClockNetwork& network,
                            TimingGraph& nodes) {
  return PointSorter(netlist, graph, floorplan, network, nodes).run();
}

}  // namespace fabc
