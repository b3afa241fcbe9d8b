#include "compiler/frontend/activity/read_activity.h"

#include "compiler/frontend/activity/recording.h"
#include "compiler/power/net_sources.h"

namespace fabc {
namespace {

Recording record(const ActivityFile& file, const Netlist& netlist, Sources& sources) {
  const std::string extension = formatExtension(file.path);
  if (extension != ".vcd" && extension != ".saif" && extension != ".act") {
    fail(Code::UnknownFormat, file.loc, "cannot tell the format of ", quote(file.path),
         "; expected a name that ends in .vcd, .saif or .act");
  }
  TokenStream words(file.path, file.loc, extension == ".saif", sources);
  NetMatcher matcher(netlist, file.scope);
  if (extension == ".vcd") return readVcd(words, matcher, netlist);
  return extension == ".saif" ? readSaif(words, matcher) : readAce(words, matcher);
}

/// By the fastest clock in the file, the design's period, or failing those the inputs.
double countCycles(const Recording& recording, const ActivityFile& file, const Netlist& netlist,
                   Diagnostics& diagnostics) {
  if (recording.cycles) return *recording.cycles;
  IdVector<CellId, bool> isClock(netlist.cells.size(), false);
  for (const ClockSource& clock : findSources(netlist).clocks) isClock[clock.net] = true;
  double pulses = 0;
  double busiest = 1;
  for (const auto [net, trace] : recording.matches) {
    const double toggles = recording.traces[trace].toggles;
    if (isClock[net]) pulses = std::max(pulses, toggles / 2);
    busiest = std::max(busiest, toggles);
  }
  if (pulses > 0) return pulses;
  for (const ConstraintSet& constraintSet : netlist.constraints.sets) {
    if (constraintSet.period > 0)
      pulses = std::max(pulses, recording.duration.value_or(0) / constraintSet.period);
  }
  if (pulses > 0) return pulses;
  const bool bySteps = recording.inputSteps.value_or(0) > 0;
  if (!bySteps || netlist.count(CellKind::FlipFlop) > 0) {
    diagnostics.report({Code::AssumedCycles, file.loc, "no clock of the design runs in ",
                        quote(file.path), ", so each ",
                        bySteps ? "change of the inputs" : "toggle of its busiest net",
                        " is taken for a cycle"});
  }
  return bySteps ? recording.inputSteps.value_or(0) : busiest;
}

}  // namespace

std::shared_ptr<const Stimulus> readActivity(const ActivityFile& file, const Netlist& netlist,
                                             Sources& sources, Diagnostics& diagnostics) {
  const Recording recording = record(file, netlist, sources);
  const double cycles = countCycles(recording, file, netlist, diagnostics);
  Stimulus stimulus{.file = file.path};
  if (netlist.constraints.stimulus) stimulus.given = netlist.constraints.stimulus->given;
  for (auto [net, index] : recording.matches) {
    const Trace& trace = recording.traces[index];
    if (trace.known <= 0) continue;
    const NetActivity activity{
        static_cast<float>(std::min(trace.high / trace.known, 1.0)),
        static_cast<float>(std::min<double>(trace.toggles / cycles, kMostToggles))};
    // Mapping keeps only one of the names that wires join.
    for (;; net = netlist.cells[net].inputs[0]) {
      const Cell& cell = netlist.cells[net];
      if (!cell.name.empty() && !(cell.isLut() ? stimulus.measuredLuts : stimulus.measured)
                                     .emplace(cell.name, activity)
                                     .second)
        break;
      if (!cell.isWire()) break;
    }
  }
  if (stimulus.measured.empty() && stimulus.measuredLuts.empty())
    fail(Code::NoMatch, file.loc, "no net of the design has a known value in ", quote(file.path));
  return std::make_shared<const Stimulus>(std::move(stimulus));
}

}  // namespace fabc
