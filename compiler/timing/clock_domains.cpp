#include "compiler/timing/clock_domains.h"

#include <llvm/ADT/IntEqClasses.h>
#include <llvm/ADT/STLExtras.h>

#include <map>
#include <tuple>

#include "compiler/support/graph/graph.h"
#include "compiler/timing/clock_inputs.h"

namespace fabc {
namespace {

/// Leads from a clock to what it is made from: its logic, and the clocks of the flip-flops there.
graph::Digraph makingsOf(const BlockGraph& blocks) {
  return graph::digraphOf(blocks.blocks(), [&](BlockId block) {
    llvm::SmallVector<BlockId> drivers;
    if (blocks[block].isRegistered()) return llvm::SmallVector<BlockId>{blocks[block].clock()};
    for (const ConnectionId input : blocks.inputs(block)) drivers.push_back(blocks[input].driver);
    return drivers;
  });
}

/// The family of each clock's driver. Clocks are related if one is made from the other, or both
/// from one clock input. Where no input of a clock is known to be the clock, any of them may be.
IdVector<BlockId, int> findFamilies(const BlockGraph& graph,
                                    const std::map<CellId, float>& clockInputs) {
  IdVector<BlockId, int> numbers(graph.size(), -1);
  for (int number = 0; const BlockId clock : graph.clocks()) numbers[clock] = number++;
  llvm::IntEqClasses families(static_cast<unsigned>(graph.clocks().size()));
  const auto isClockInput = [&](BlockId block) {
    return clockInputs.contains(graph[block].output);
  };
  const graph::Digraph makings = makingsOf(graph);
  for (const BlockId clock : graph.clocks()) {
    const graph::Forest forest = graph::breadthFirst(makings, std::array{clock.index()});
    const std::vector<BlockId> cone(forest.reached.begin(), forest.reached.end());
    const bool inputIsKnown = llvm::any_of(cone, isClockInput);
    for (const BlockId block : cone) {
      if (numbers[block] >= 0 && (!graph[block].isPad() || !inputIsKnown || isClockInput(block)))
        families.join(numbers[clock], numbers[block]);
      else if (inputIsKnown ? isClockInput(block) : graph[block].isPad())
        numbers[block] = numbers[clock];
    }
  }
  families.compress();
  for (const BlockId clock : graph.clocks())
    numbers[clock] = static_cast<int>(families[numbers[clock]]);
  return numbers;
}

/// All that matters of a path's start or end.
struct Port {
  int family = -1;  // -1 for a pad
  Edge edge = Edge::Rising;
  float period = 0;
  uint64_t falsePaths = 0;

  auto key() const { return std::tuple(family, edge, period, falsePaths); }
  bool operator<(const Port& other) const { return key() < other.key(); }
};

using PortClasses = std::map<Port, std::vector<BlockId>>;

IdVector<BlockId, uint8_t> maskOf(std::span<const BlockId> blocks, size_t size) {
  IdVector<BlockId, uint8_t> mask(size, 0);
  for (const BlockId block : blocks) mask[block] = 1;
  return mask;
}

/// A hard cell has one set of constraints, and may have several clocks. The block of each takes the
/// period of its own clock, and the false paths that start at every output that it launches.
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
    ofLaunched.try_emplace({block.hard, clock}, own).first->second.falseFrom &= own.falseFrom;
  }
  std::map<BlockId, ConstraintSet> sets;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    if (!block.isRegistered() || block.hasFlipFlop()) continue;
    ConstraintSet& set = sets[id] = graph.constraintsOf(id);
    const ConstraintSet* timed = &set;
    if (const auto outputs = ofLaunched.find({block.hard, block.port});
        outputs != ofLaunched.end()) {
      set.falseFrom |= outputs->second.falseFrom;
      timed = &outputs->second;
    }
    if (ofClock.contains(block.clock())) timed = ofClock[block.clock()];
    std::tie(set.period, set.periodLoc) = std::pair(timed->period, timed->periodLoc);
  }
  return sets;
}

}  // namespace

ClockDomains::ClockDomains(const Netlist& netlist, const BlockGraph& graph)
    : everything_{maskOf({}, graph.size()), maskOf({}, graph.size())} {
  const std::map<CellId, float> clockInputs = findClocks(netlist);
  const IdVector<BlockId, int> families = findFamilies(graph, clockInputs);
  const IdVector<CellId, bool> inverted = findInvertedClocks(netlist, clockInputs);
  const std::map<BlockId, ConstraintSet> ofHardClocks = constraintsOfHardClocks(netlist, graph);
  const auto constraintsOf = [&](BlockId block) -> const ConstraintSet& {
    return ofHardClocks.contains(block) ? ofHardClocks.at(block) : graph.constraintsOf(block);
  };
  PortClasses starts;
  PortClasses ends;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    if (block.isCombinational()) continue;
    Port port;
    if (block.isRegistered()) {
      const bool rises = (block.edge == Edge::Rising) != inverted[graph[block.clock()].output];
      port = {families[block.clock()], rises ? Edge::Rising : Edge::Falling,
              constraintsOf(id).period};
    }
    familyCount_ = std::max(familyCount_, port.family + 1);
    const auto enrol = [&](PortClasses& classes, IdVector<BlockId, uint8_t>& mask,
                           uint64_t falsePaths) {
      port.falsePaths = falsePaths;
      classes[port].push_back(id);
      mask[id] = 1;
    };
    if (block.kind != BlockKind::OutputPad)
      enrol(starts, everything_.launches, constraintsOf(id).falseFrom);
    if (block.kind != BlockKind::InputPad)
      enrol(ends, everything_.captures, endConstraintsOf(netlist, block).falseTo);
  }
  for (const auto& [start, launching] : starts) {
    std::map<std::pair<bool, float>, PathGroup> byDeadline;
    for (const auto& [end, capturing] : ends) {
      const bool betweenFlipFlops = start.family >= 0 && end.family >= 0;
      if ((betweenFlipFlops && start.family != end.family) ||
          (start.falsePaths & end.falsePaths) != 0)
        continue;
      const bool startIsTighter =
          end.period == 0 || (start.period > 0 && start.period < end.period);
      const ConstraintSet& tighter = constraintsOf(startIsTighter ? launching[0] : capturing[0]);
      const bool halfCycle = betweenFlipFlops && start.edge != end.edge;
      PathGroup& group = byDeadline[{halfCycle, tighter.period}];
      if (group.launches.empty())
        group = {maskOf(launching, graph.size()), maskOf({}, graph.size()), halfCycle,
                 tighter.period, tighter.periodLoc};
      for (const BlockId block : capturing) group.captures[block] = 1;
    }
    for (auto& [deadline, group] : byDeadline) addGroup(std::move(group));
  }
  weighGroups();
}

/// Groups that differ only in their starts are timed as one.
void ClockDomains::addGroup(PathGroup group) {
  for (PathGroup& other : groups_) {
    if (other.halfCycle != group.halfCycle || other.period != group.period ||
        other.captures != group.captures)
      continue;
    for (const BlockId block : group.launches.ids()) other.launches[block] |= group.launches[block];
    return;
  }
  groups_.push_back(std::move(group));
}

/// Paths with no period are treated like those with the longest.
void ClockDomains::weighGroups() {
  float longest = 0;
  for (const PathGroup& group : groups_) longest = std::max(longest, group.period);
  float shortest = longest;
  for (const PathGroup& group : groups_)
    shortest = group.period > 0 ? std::min(shortest, group.period) : shortest;
  if (longest == 0) return;
  for (PathGroup& group : groups_)
    group.urgency = shortest / (group.period > 0 ? group.period : longest);
}

}  // namespace fabc
