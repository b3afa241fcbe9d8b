#include "backends/timed_verilog/timed_verilog.h"

#include "backends/common/verilog_text.h"
#include "backends/timed_verilog/timed_module.h"
#include "compiler/ir/netlist/hardware.h"
#include "compiler/power/power.h"

namespace fabc {
namespace {

constexpr int kMostTransitions = 65536;

constexpr std::string_view kBench =
    R"(// Written by fabc. Sets the inputs and the flip-flops to each state whose glitches fabc simulated,
// then to the next, and counts how often the outputs of the LUTs toggle on the way.
`timescale 1ps / 1ps
module @BENCH@;
  localparam integer PREDICTED = @PREDICTED@;
  reg [@LAST@:0] sources;
  reg counting = 0;
  integer toggles = 0;

  @MODULE@dut (@PORTS@);
@COUNTERS@
  task step(input [@LAST@:0] first, input [@LAST@:0] second);
    begin
      sources = first;
      #@SETTLE@ counting = 1;
      sources = second;
      #@SETTLE@ counting = 0;
    end
  endtask
@STATES@
  initial begin
@FORCES@    #1;
@STEPS@    $display("toggles: %0d simulated, %0d predicted, %0d without glitches", toggles, PREDICTED, @SETTLED@);
    if (toggles > 1.05 * PREDICTED || toggles < 0.95 * PREDICTED)
      $display("FAIL: they differ by more than 5%%");
    else
      $display("PASS");
  end
endmodule
)";

struct Options {
  int transitions = kDefaultTransitions;
};

std::string vectorOf(std::span<const CellId> sources, const IdVector<CellId, uint64_t>& values,
                     size_t lane) {
  // Icarus reads no longer a number.
  constexpr size_t kLongest = 2048;
  std::vector<std::string> parts;
  for (size_t left = sources.size(); left > 0;) {
    const size_t bits = std::min(left, kLongest);
    parts.push_back(concat(bits, "'b"));
    for (size_t i = 0; i < bits; ++i) parts.back() += "01"[(values[sources[--left]] >> lane) & 1];
  }
  return parts.empty() ? "1'b0" : concat('{', join(parts, ", "), '}');
}

std::string benchText(const Design& design, const Parasitics& parasitics, const TimedModule& module,
                      int transitions) {
  const Netlist& netlist = parasitics.netlist;
  const ActivityRun run = activityFor(design, {.transitions = transitions}, design.seed);
  ThreadPool pool(1);
  const ToggleCounts counts = countToggles(parasitics, run.samples, transitions, false, pool);
  uint64_t timed = 0;
  uint64_t settled = 0;
  std::string counters;
  for (const BlockId id : parasitics.graph.elements()) {
    if (!parasitics.graph[id].lut.valid()) continue;
    timed += counts.timed[id];
    settled += counts.settled[id];
    counters += concat("  always @(dut.", module.net(parasitics.graph[id].lut),
                       ") toggles = toggles + counting;\n");
  }
  std::vector<CellId> sources;
  std::vector<std::string> ports;
  std::string states;
  std::string forces;
  for (const CellId id : netlist.cells.ids()) {
    const size_t bit = sources.size();
    if (netlist.cells[id].isSource()) {
      ports.push_back(concat("\n      .", module.net(id), "(sources[", bit, "])"));
    } else if (netlist.cells[id].isFlipFlop()) {
      states += concat("  wire state", bit, " = sources[", bit, "];\n");
      forces += concat("    force dut.", module.state(id), " = state", bit, ";\n");
    } else {
      continue;
    }
    sources.push_back(id);
  }
  std::string steps;
  for (size_t i = 0; i < counts.transitions; ++i) {
    const Transitions& sample = run.samples[i / Transitions::kLanes];
    steps +=
        concat("    step(", vectorOf(sources, sample.before, i % Transitions::kLanes),
               ",\n         ", vectorOf(sources, sample.after, i % Transitions::kLanes), ");\n");
  }
  return fillTemplate(kBench, {{"BENCH", verilogIdentifier(netlist.name + "_tb")},
                               {"PREDICTED", concat(timed)},
                               {"SETTLED", concat(settled)},
                               {"LAST", concat(std::max<size_t>(sources.size(), 1) - 1)},
                               {"MODULE", module.name()},
                               {"PORTS", join(ports, ",")},
                               {"COUNTERS", counters},
                               {"SETTLE", concat(module.settlingTime())},
                               {"STATES", states},
                               {"FORCES", forces},
                               {"STEPS", steps}});
}

}  // namespace

BackendInfo timedVerilogBackend() {
  return BackendBuilder<Options>(
             {.name = "timed_verilog",
              .summary = "the routed netlist with its delays, and a test of the glitches",
              .details =
                  "The testbench applies the transitions that `power` simulates, counts the "
                  "toggles of every LUT, and passes if their sum is within 5% of fabc's own.",
              .needs = Stage::Routed,
              .files = {"timed.v", "timed_tb.v"}})
      .integer("transitions", &Options::transitions, 1, kMostTransitions,
               "how many the testbench applies")
      .emit([](const Design& design, const Options& options) -> std::vector<OutputFile> {
        refuseHardware(*design.netlist, "`--emit timed_verilog`");
        const Parasitics parasitics(design);
        const TimedModule module(parasitics);
        return {{"timed.v", module.text()},
                {"timed_tb.v", benchText(design, parasitics, module, options.transitions)}};
      });
}

}  // namespace fabc
