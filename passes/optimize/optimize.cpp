#include "passes/optimize/optimize.h"

#include "compiler/support/diagnostics.h"
#include "passes/optimize/balance.h"
#include "passes/optimize/decompose.h"
#include "passes/optimize/knob.h"
#include "passes/optimize/registers.h"
#include "passes/optimize/resubstitute.h"
#include "passes/optimize/rewrite.h"
#include "passes/optimize/selection.h"
#include "passes/optimize/sweep.h"

namespace fabc::optimize {
namespace {

using SharedNetlist = std::shared_ptr<const Netlist>;

SharedNetlist derived(Netlist netlist, SharedNetlist from, ProofHint hint) {
  netlist.derivation =
      std::make_shared<const Derivation>(Derivation{std::move(from), std::move(hint)});
  return std::make_shared<const Netlist>(std::move(netlist));
}

Netlist withBetterGates(const Netlist& netlist, int lutSize, GateLog& log) {
  Logic logic = logicOf(netlist);
  Structures structures(knob("K", 4));
  std::string script = knobText("SCRIPT", "sr,xbdM") + ",";
  if (knob("V", 0)) fprintf(stderr, "start %u\n", logic.aig.size());
  for (size_t end; (end = script.find(',')) != std::string::npos; script.erase(0, end + 1)) {
    const std::string steps = script.substr(0, end);
    const clock_t t0 = clock();
    Round round(logic, lutSize, log);
    GateSweeper sweeper(round, netlist);
    Resubstituter resubstituter(round);
    Rewriter rewriter(round, structures);
    TreeBalancer balancer(round);
    Decomposer decomposer(round);
    round.run([&] {
      for (const char c : steps) {
        if (!round.mayReplace()) return;
        if (c == 's') sweeper.improve();
        if (c == 'r') resubstituter.improve();
        if (c == 'w') rewriter.improve();
        if (c == 'b') balancer.improve();
        if (c == 'd') decomposer.shortenPath();
        if (c == 'x') decomposer.shareSelects();
      }
    });
    const clock_t t1 = clock();
    Logic next =
        steps.ends_with('M') ? selectByMapping(round, log) : selectReplacements(round, log);
    logic = std::move(next);
    if (knob("V", 0))
      fprintf(stderr, "%s: %u  %ld + %ld ms\n", steps.c_str(), logic.aig.size(), (t1 - t0) / 1000,
              (clock() - t1) / 1000);
  }
  return netlistOf(logic, netlist);
}

bool hasDeadFlipFlops(const Netlist& netlist) {
  const IdVector<CellId, bool> live = liveCells(netlist);
  for (const CellId id : netlist.cells.ids()) {
    if (!live[id] && netlist.cells[id].isFlipFlop()) return true;
  }
  return false;
}

void runOptimize(Design& design, const NoOptions&, Context& context, ReportNode& figures) {
  const SharedNetlist before = design.netlist;
  design.netlist =
      optimized(before, before == design.source, design.fabric->cluster.lutSize, context);
  figures.set("gates", design.netlist->count(CellKind::Lut))
      .set("removed_ffs",
           before->count(CellKind::FlipFlop) - design.netlist->count(CellKind::FlipFlop));
}

}  // namespace

SharedNetlist optimized(const SharedNetlist& netlist, bool isSource, int lutSize,
                        const Context& context) {
  if (netlist->count(CellKind::ClockGate) > 0) {
    fail(Code::PassOrder, {}, "`optimize` cannot rework a netlist that has clock gates; run it ",
         "before `clock_gate`");
  }
  context.progress("merging flip-flops");
  SharedNetlist current = netlist;
  SharedNetlist from = isSource ? nullptr : netlist;
  if (MergedFlipFlops merged = findMerges(*netlist);
      !merged.merges.empty() || hasDeadFlipFlops(*netlist)) {
    Netlist fewer = withMerges(*netlist, merged);
    from = current = derived(std::move(fewer), from, std::move(merged));
  }
  context.progress("restructuring gates");
  GateLog log;
  Netlist better = withBetterGates(*current, std::min(lutSize, kWidestCut), log);
  return derived(std::move(better), from, log.take());
}

PassInfo optimizePass() {
  return PassBuilder<>(
             {.name = "optimize",
              .summary = "rebuild the logic so that it maps to fewer and shallower LUTs",
              .details =
                  "Removes flip-flops that are constant or that repeat another, shares equal "
                  "logic, and restructures the rest for the fabric's LUTs. The result has "
                  "gates of two inputs, for `map` to cover. Each step is proved. Kept nets, "
                  "and the logic of clocks and resets, stay as they are. `map` does this "
                  "itself for a design that was read from RTL. It must run before clocks "
                  "are gated.",
              .provides = Stage::Read,
              .figures = {"gates", "removed_ffs"}})
      .run(runOptimize);
}

}  // namespace fabc::optimize
