// The page times the routing itself, since a run that misses a period leaves no figures.
#include <cmath>
#include <limits>

#include "backends/common/chip_map.h"
#include "backends/html/page_data.h"
#include "compiler/timing/routed_delays.h"

namespace fabc {
namespace {

constexpr double kThousandths = 1000;

/// In ps: the shortest that a `require` line sets, or 0.
double requiredPeriod(const Goals& goals) {
  constexpr double kAny = std::numeric_limits<double>::max();
  double shortest = 0;
  for (const auto& [figure, comparison, bound, loc] : goals.requirements) {
    double period = 0;
    if (figure == "frequency" && comparison[0] == '>')
      period = kMhzPs / bound.asQuantity(figure, Dimension::Frequency, 0, kAny);
    if ((figure == "delay" || figure.ends_with("critical_path_ns")) && comparison[0] == '<')
      period = bound.asQuantity(figure, Dimension::Time, -kAny, kAny);
    if (period > 0 && period < kMhzPs * kMhzPs && (shortest == 0 || period < shortest))
      shortest = period;
  }
  return shortest;
}

void describeEndpoints(const Design& design, const Timer& timer, ReportNode& data) {
  const double required = requiredPeriod(design.goals);
  Column endpoints;
  Column slacks;
  for (const BlockId id : design.packing->graph.blocks()) {
    if (timer.periodAt(id) == 0 && !timer.slackAt(id)) continue;
    const std::optional<float> own = timer.slackAt(id);
    double slack = own.value_or(timer.criticalPath() - timer.periodAt(id));
    if (required > 0 && (!own || required - timer.periodAt(id) < slack))
      slack = required - timer.periodAt(id);
    endpoints.push_back(id.index());
    slacks.push_back(static_cast<int64_t>(std::floor(slack)));
  }
  data.set("endpoints", std::move(endpoints))
      .set("slackPs", std::move(slacks))
      .set("constrained", required > 0 || timer.worstSlack().group != nullptr);
}

void describePath(const TimingPath& path, const ChipMap& map, ReportNode& list) {
  BlockId driver;
  for (const TimingPath::Stage& stage : path.stages) {
    Column line;
    for (const auto [x, y] : driver.valid() ? map.connection(driver, stage.block) : MapLine())
      line.insert(line.end(), {x, y});
    list.append()
        .set("cell", stage.block.index())
        .set("wireNs", stage.wireDelay / kPsPerNs)
        .set("cellNs", stage.cellDelay / kPsPerNs)
        .set("line", std::move(line));
    driver = stage.block;
  }
}

}  // namespace

void describeTiming(const Design& design, const ChipMap& map, ReportNode& data) {
  const BlockGraph& graph = design.packing->graph;
  auto [delays, timer] = RoutedTiming(design);
  Column criticality(graph.size(), 0);
  for (const ConnectionId id : graph.connections()) {
    const int64_t share = std::lround(timer.criticality(id) * kThousandths);
    for (const BlockId end : {graph[id].driver, graph[id].sink})
      criticality[end.index()] = std::max(criticality[end.index()], share);
  }
  data.set("periodNs", timer.criticalPath() / kPsPerNs).set("criticality", std::move(criticality));
  describeEndpoints(design, timer, data);
  const TimingPath path = timer.traceCriticalPath(delays);
  describePath(path, map, data.set("halfCycle", path.halfCycle).list("path"));
}

}  // namespace fabc
