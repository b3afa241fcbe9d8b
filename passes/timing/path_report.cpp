#include "passes/timing/path_report.h"

namespace fabc::timing {
namespace {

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

std::string checkName(const PathGroup& group) {
  const bool isSetup = group.check == TimingCheck::Setup;
  if (group.isBound) return isSetup ? "max_delay" : "min_delay";
  if (group.endKind == EndKind::Reset) return isSetup ? "recovery" : "removal";
  return concat(group.endKind == EndKind::GateEnable ? "gate_" : "", isSetup ? "setup" : "hold");
}

std::string timeText(double picoseconds) {
  return fixedDecimal(nanoseconds(picoseconds), 3) + " ns";
}

/// When the path must have ended, or for a hold check, when it may.
double requiredTime(const PathGroup& group, const TimingPath& path) {
  return group.sign() * (group.budget.value_or(0) - group.margin) + path.captureClock -
         path.outputDelay;
}

}  // namespace

PathReporter::PathReporter(const Design& design, const Sources& sources)
    : design_(design), sources_(sources), labels_(labelBlocks(design, design.packing->graph)) {}

void PathReporter::addStages(const TimingPath& path, ReportNode& list) const {
  const Netlist& netlist = *design_.netlist;
  double arrival = path.launchClock + path.inputDelay;
  for (const TimingPath::Stage& stage : path.stages) {
    const Block& block = design_.packing->graph[stage.block];
    const Point tile = design_.floorplan->sites[design_.placement->siteOf[stage.block]].tile;
    const auto& [name, loc] = labels_[stage.block];
    arrival += stage.wireDelay + stage.cellDelay;
    ReportNode& entry =
        list.append().set("name", name).set("kind", kindOf(netlist, block, stage.isCarry));
    if (const auto cell = netlist.cellNames.find(blockName(netlist, block));
        cell != netlist.cellNames.end() && block.isElement()) {
      entry.set("cell", cell->second);
    }
    if (loc.valid()) entry.set("file", sources_.file(loc.file).name).set("line", loc.line);
    entry.set("x", tile.x)
        .set("y", tile.y)
        .set("wire_ns", nanoseconds(stage.wireDelay))
        .set("cell_ns", nanoseconds(stage.cellDelay))
        .set("arrival_ns", nanoseconds(arrival));
  }
}

void PathReporter::addMiss(const Miss& miss, const TimingPath& path, ReportNode& entry) const {
  entry.set("check", checkName(*miss.group))
      .set("slack_ns", nanoseconds(miss.slack))
      .set("launch_clock_ns", nanoseconds(path.launchClock))
      .set("capture_clock_ns", nanoseconds(path.captureClock))
      .set("required_ns", nanoseconds(requiredTime(*miss.group, path)));
  addStages(path, entry.list("path"));
}

std::string PathReporter::headline(const Miss& miss, const TimingPath& path) const {
  const PathGroup& group = *miss.group;
  const bool isSetup = group.check == TimingCheck::Setup;
  std::string what = isSetup ? "the period of " + timeText(group.period) : "the hold time";
  if (group.isBound)
    what = concat(isSetup ? "the longest" : "the shortest", " delay of ", timeText(group.period));
  return concat(what, " is missed by ", timeText(-miss.slack), ", on a path into ",
                group.endKind == EndKind::Reset        ? "the asynchronous reset of "
                : group.endKind == EndKind::GateEnable ? "the enable of the clock gate "
                                                       : "",
                quote(labels_[path.stages.back().block].name));
}

SourceLoc PathReporter::locOf(const Miss& miss, const TimingPath& path) const {
  const PathGroup& group = *miss.group;
  const bool isAsked = group.check == TimingCheck::Setup || group.isBound;
  return isAsked ? group.periodLoc : labels_[path.stages.back().block].loc;
}

void PathReporter::explain(const Miss& miss, const TimingPath& path, Diagnostic& error) const {
  const PathGroup& group = *miss.group;
  double arrival = path.launchClock + path.inputDelay;
  if (path.launchClock != 0) error.note({}, timeText(path.launchClock), "  the clock arrives");
  if (path.inputDelay != 0) error.note({}, timeText(arrival), "  the input arrives");
  for (const TimingPath::Stage& stage : path.stages) {
    arrival += stage.wireDelay + stage.cellDelay;
    SourceLoc loc = labels_[stage.block].loc;
    loc.length = 0;
    error.note(loc, timeText(arrival), "  ", quote(labels_[stage.block].name), " (",
               kindOf(*design_.netlist, design_.packing->graph[stage.block], stage.isCarry),
               "): wire ", timeText(stage.wireDelay), ", cell ", timeText(stage.cellDelay));
  }
  std::vector<std::string> terms{"the edge or bound at " +
                                 timeText(group.sign() * group.budget.value_or(0))};
  for (const auto& [name, time] : {std::pair("the clock's way ", path.captureClock),
                                   {"the output delay ", -path.outputDelay},
                                   {"latency and uncertainty ", -group.sign() * group.margin}}) {
    if (time != 0) terms.push_back(concat(name, time > 0 ? "+" : "", timeText(time)));
  }
  error.note({}, timeText(requiredTime(group, path)), "  is the ",
             group.check == TimingCheck::Setup ? "latest" : "earliest", " that it may arrive",
             terms.size() > 1 ? ": " + join(terms, ", ") : "");
}

}  // namespace fabc::timing
