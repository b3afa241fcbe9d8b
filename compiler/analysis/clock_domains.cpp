#include "compiler/analysis/clock_domains.h"

#include <llvm/ADT/IntEqClasses.h>

#include <map>
#include <tuple>

namespace fabc {
namespace {

/// The family of each clock's driver. A clock is related to the clocks and the clocks' pads in its
/// cone of logic, and to the clocks of the flip-flops there.
IdVector<BlockId, int> findFamilies(const BlockGraph& graph) {
  IdVector<BlockId, int> numbers(graph.size(), -1);
  for (int number = 0; const BlockId clock : graph.clocks()) numbers[clock] = number++;
  llvm::IntEqClasses families(static_cast<unsigned>(graph.clocks().size()));
  for (const BlockId clock : graph.clocks()) {
    IdVector<BlockId, bool> seen(graph.size(), false);
    std::vector<BlockId> pending{clock};
    while (!pending.empty()) {
      const BlockId block = pending.back();
      pending.pop_back();
      if (seen[block]) continue;
      seen[block] = true;
      if (numbers[block] >= 0) families.join(numbers[clock], numbers[block]);
      if (graph[block].isRegistered()) {
        pending.push_back(graph[block].clock());
        continue;
      }
      for (const ConnectionId input : graph.inputs(block)) pending.push_back(graph[input].driver);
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

}  // namespace

ClockDomains::ClockDomains(const Netlist& netlist, const BlockGraph& graph)
    : everything_{maskOf({}, graph.size()), maskOf({}, graph.size())} {
  const IdVector<BlockId, int> families = findFamilies(graph);
  PortClasses starts;
  PortClasses ends;
  for (const BlockId id : graph.blocks()) {
    const Block& block = graph[id];
    if (block.isElement() && !block.isRegistered()) continue;
    Port port;
    if (block.isElement())
      port = {families[block.clock()], netlist.cells[block.output].edge, graph.marks(id).period};
    familyCount_ = std::max(familyCount_, port.family + 1);
    const auto enrol = [&](PortClasses& classes, IdVector<BlockId, uint8_t>& mask,
                           uint64_t falsePaths) {
      port.falsePaths = falsePaths;
      classes[port].push_back(id);
      mask[id] = 1;
    };
    if (block.kind != BlockKind::OutputPad)
      enrol(starts, everything_.launches, graph.marks(id).falseFrom);
    if (block.kind != BlockKind::InputPad)
      enrol(ends, everything_.captures, graph.marks(id).falseTo);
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
      const Marks& tighter = graph.marks(startIsTighter ? launching[0] : capturing[0]);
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
