#include "compiler/timing/clock_domains.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/timing/deadlines.h"

namespace fabc {
namespace {

/// Gathers pairs of classes into groups. Those that differ only in their starts are timed as one.
class GroupList {
 public:
  void add(const PathGroup& group, uint32_t end) {
    ofStart_.try_emplace(keyOf(group), group).first->second.ends.push_back(end);
  }
  void finishStart(uint32_t start) {
    for (auto& [key, group] : std::exchange(ofStart_, {})) {
      const auto [entry, isNew] = places_.try_emplace({key, group.ends}, groups.size());
      if (isNew) groups.push_back(std::move(group));
      groups[entry->second].starts.push_back(start);
    }
  }

  std::vector<PathGroup> groups;

 private:
  using Key = std::tuple<TimingCheck, Untimed, float, float, std::optional<float>, float, bool,
                         bool, bool, bool, EndKind>;
  static Key keyOf(const PathGroup& g) {
    return {g.check,   g.untimed,       -g.share, g.period,      g.budget, g.margin,
            g.isBound, g.ignoresClocks, g.steers, g.startsAtPad, g.endKind};
  }

  std::map<Key, PathGroup> ofStart_;
  std::map<std::pair<Key, std::vector<uint32_t>>, size_t> places_;
};

/// `admit` may describe the group further, and says whether to keep the pair.
std::vector<PathGroup> groupPairs(
    const TimingRules& rules, std::span<const PointClass> starts, std::span<const PointClass> ends,
    llvm::function_ref<bool(PathGroup&, const PointClass&, const PointClass&)> admit) {
  GroupList list;
  for (uint32_t start = 0; start < starts.size(); ++start) {
    const DeadlineFinder finder(rules, starts[start]);
    for (uint32_t end = 0; end < ends.size(); ++end) {
      for (const TimingCheck check : kTimingChecks) {
        const std::optional<Deadline> deadline = finder.to(ends[end], check);
        if (!deadline) continue;
        if (PathGroup group{*deadline}; admit(group, starts[start], ends[end]))
          list.add(group, end);
      }
    }
    list.finishStart(start);
  }
  return std::move(list.groups);
}

}  // namespace

ClockDomains::ClockDomains(const Netlist& netlist, const BlockGraph& graph,
                           const Floorplan& floorplan, TimingGraph& nodes)
    : rules_(timingRulesOf(netlist.constraints)),
      network_(std::make_shared<const ClockNetwork>(netlist, graph, floorplan)) {
  PointClasses classes = classifyPoints(netlist, graph, floorplan, *network_, nodes);
  starts_ = std::make_shared<const std::vector<PointClass>>(std::move(classes.starts));
  ends_ = std::make_shared<const std::vector<PointClass>>(std::move(classes.ends));
  formGroups();
  weighGroups();
}

std::span<const PathPoint> ClockDomains::starts(uint32_t startClass) const {
  return (*starts_)[startClass].points;
}

std::span<const PathPoint> ClockDomains::ends(uint32_t endClass) const {
  return (*ends_)[endClass].points;
}

int ClockDomains::familyCount() const { return network_->familyCount(); }

/// A hold check against the edge before a launch can bound the period too, if a clock is late.
/// Resets steer only where something is asked of them or a clock is derived.
void ClockDomains::formGroups() {
  const bool hasSkew = network_->hasSkew();
  groups_ = groupPairs(
      rules_, *starts_, *ends_,
      [&](PathGroup& group, const PointClass& /*start*/, const PointClass& end) {
        const bool isSetup = group.check == TimingCheck::Setup;
        group.steers = isSetup && (end.kind != EndKind::Reset || group.budget || hasSkew);
        return isSetup ? group.untimed == Untimed::No : hasSkew && group.setsPeriod();
      });
  const auto steering =
      llvm::make_filter_range(groups_, [](const PathGroup& g) { return g.steers; });
  timesEverything_ =
      !hasSkew && rules_.marks.size() == 1 && llvm::hasSingleElement(steering) &&
      std::ssize(steering.begin()->starts) == llvm::count_if(*starts_, [](const PointClass& start) {
        return start.only != TimingCheck::Hold;
      });
}

std::vector<PathGroup> ClockDomains::checks() const {
  return groupPairs(rules_, *starts_, *ends_,
                    [](PathGroup& group, const PointClass& start, const PointClass& end) {
                      group.startsAtPad = start.kind == EndKind::Pad;
                      group.endKind = end.kind;
                      return true;
                    });
}

/// Paths with no period are treated like those with the longest.
void ClockDomains::weighGroups() {
  constexpr float kTightestBound = 100;
  const auto periodOf = [&](const PathGroup& group) {
    return group.isBound ? std::max(group.period, kTightestBound) : group.period;
  };
  float longest = 0;
  for (const PathGroup& group : groups_) longest = std::max(longest, periodOf(group));
  float shortest = longest;
  for (const PathGroup& group : groups_)
    shortest = periodOf(group) > 0 ? std::min(shortest, periodOf(group)) : shortest;
  if (longest == 0) return;
  for (PathGroup& group : groups_)
    group.urgency = shortest / (periodOf(group) > 0 ? periodOf(group) : longest);
}

}  // namespace fabc
