#include "passes/timing/timing.h"

#include "compiler/ir/physical/block_labels.h"
#include "compiler/support/diagnostics.h"
#include "compiler/timing/routed_delays.h"

namespace fabc::timing {
namespace {

double nanoseconds(double picoseconds) { return picoseconds / kPsPerNs; }

std::string kindOf(const Netlist& netlist, const Block& block, bool isCarry) {
  if (isCarry) return "carry";
  if (block.hasFlipFlop()) return "flip-flop";
  switch (block.kind) {
    case BlockKind::Element: return block.isAdder() ? "adder" : "LUT";
    case BlockKind::TwoWayPad: return "inout";
    case BlockKind::HardInputs:
    case BlockKind::HardOutput: {
      const Primitive& primitive = *netlist.cells[block.hard].primitive;
      if (primitive.as<Memory>() != nullptr) return "RAM";
      return primitive.as<Product>() != nullptr ? "multiplier" : "block";
    }
    case BlockKind::InputPad: return "input";
    case BlockKind::OutputPad: return "output";
  }
  __builtin_unreachable();
}

/// A net's delay is that of its slowest connection.
double meanNetDelay(const BlockGraph& graph, const ConnectionDelays& delays) {
  double total = 0;
  double nets = 0;
  for (const BlockId net : graph.blocks()) {
    float slowest = 0;
    for (const ConnectionId connection : graph.fanout(net))
      slowest = std::max(slowest, delays[connection]);
    total += slowest;
    nets += graph.fanout(net).empty() ? 0 : 1;
  }
  return nets > 0 ? total / nets : 0;
}

using Labels = IdVector<BlockId, BlockLabel>;

void reportClocks(const Design& design, const Labels& labels, const Timer& timer,
                  ReportNode& list) {
  const BlockGraph& graph = design.packing->graph;
  for (const BlockId clock : graph.clocks()) {
    float period = 0;
    size_t flipFlops = 0;
    for (const BlockId block : graph.blocks()) {
      if (graph[block].clock() != clock) continue;
      period = std::max(period, timer.periodAt(block));
      flipFlops += graph[block].hasFlipFlop() ? 1 : 0;
    }
    list.append()
        .set("name", labels[clock].name)
        .set("ffs", flipFlops)
        .set("period_ns", nanoseconds(period));
  }
}

void reportPath(const Design& design, const Labels& labels, const TimingPath& path,
                const Sources& sources, ReportNode& list) {
  const Netlist& netlist = *design.netlist;
  double arrival = 0;
  for (const TimingPath::Stage& stage : path.stages) {
    const Block& block = design.packing->graph[stage.block];
    const Point tile = design.floorplan->sites[design.placement->siteOf[stage.block]].tile;
    const auto& [name, loc] = labels[stage.block];
    arrival += stage.wireDelay + stage.cellDelay;
    ReportNode& entry =
        list.append().set("name", name).set("kind", kindOf(netlist, block, stage.isCarry));
    if (const auto cell = netlist.cellNames.find(blockName(netlist, block));
        cell != netlist.cellNames.end() && block.isElement()) {
      entry.set("cell", cell->second);
    }
    if (loc.valid()) entry.set("file", sources.file(loc.file).name).set("line", loc.line);
    entry.set("x", tile.x)
        .set("y", tile.y)
        .set("wire_ns", nanoseconds(stage.wireDelay))
        .set("cell_ns", nanoseconds(stage.cellDelay))
        .set("arrival_ns", nanoseconds(arrival));
  }
}

void requirePeriodsMet(const Labels& labels, const Timer::Slack& slack) {
  if (slack.time >= 0) return;
  fail(Code::RequirementMissed, slack.group->periodLoc, "the period of ",
       fixedDecimal(nanoseconds(slack.group->period), 3), " ns is missed by ",
       fixedDecimal(nanoseconds(-slack.time), 3), " ns, on a path into ",
       quote(labels[slack.endpoint].name));
}

void runTiming(Design& design, const NoOptions& /*options*/, Context& context,
               ReportNode& figures) {
  const BlockGraph& graph = design.packing->graph;
  auto [delays, timer] = RoutedTiming(design);
  const Labels labels = labelBlocks(design, design.packing->graph);
  requirePeriodsMet(labels, timer.worstSlack());
  const TimingPath path = timer.traceCriticalPath(delays);
  figures.set("critical_path_ns", nanoseconds(timer.criticalPath()))
      .set("mean_net_delay_ns", nanoseconds(meanNetDelay(graph, delays)))
      .set("half_cycle", path.halfCycle)
      .set("clock_families", timer.domains().familyCount());
  if (timer.worstSlack().group != nullptr)
    figures.set("slack_ns", nanoseconds(timer.worstSlack().time));
  reportClocks(design, labels, timer, figures.list("clocks"));
  reportPath(design, labels, path, *context.sources, figures.list("path"));
}

}  // namespace

PassInfo timingPass() {
  return PassBuilder({.name = "timing",
                      .summary = "find the critical path and each clock's shortest period",
                      .details =
                          "Times paths from and to pads, and between the flip-flops of a clock and "
                          "of the clocks derived from "
                          "it. A path from one edge to the other has half a period. Clocks have no "
                          "skew, and paths between "
                          "unrelated clocks are not timed.",
                      .needs = Stage::Routed,
                      .figures = {"critical_path_ns", "mean_net_delay_ns", "slack_ns",
                                  "clock_families", "half_cycle"}})
      .run(runTiming);
}

}  // namespace fabc::timing
