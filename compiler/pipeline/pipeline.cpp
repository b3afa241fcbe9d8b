#include "compiler/pipeline/pipeline.h"

#include "compiler/ir/legality.h"
#include "compiler/pipeline/design_figures.h"
#include "compiler/support/diagnostics.h"
#include "compiler/support/stopwatch.h"

namespace fabc {
namespace {

Stage stageOf(const Design& design) {
  if (!design.netlist) return Stage::Read;
  if (design.routing) return Stage::Routed;
  if (design.placement) return Stage::Placed;
  if (design.packing) return Stage::Packed;
  return design.netlist->widestLut() <= design.fabric.cluster.lutSize ? Stage::Mapped : Stage::Read;
}

void dropFrom(Design& design, Stage stage) {
  if (stage <= Stage::Packed) {
    design.floorplan.reset();
    design.flatPlacement.reset();
    design.packing.reset();
  }
  if (stage <= Stage::Placed) design.placement.reset();
  design.device.reset();
  design.routing.reset();
}

/// Whether what `earlier` reported no longer holds once `later` has run.
bool outdates(const PassInfo& later, const PassInfo& earlier) {
  return later.provides && earlier.provides.value_or(Stage::Routed) >= *later.provides;
}

void checkStage(const Design& design, Stage stage) {
  if (stageOf(design) < stage) fail(Code::Internal, {}, "it did not leave ", describe(stage));
  if (stage <= Stage::Mapped) checkNetlist(*design.netlist);
  if (stage == Stage::Packed || stage == Stage::Placed)
    checkPacking(*design.packing, *design.floorplan);
  if (stage == Stage::Placed) {
    checkPlacement(*design.packing, *design.placement, *design.floorplan);
    checkConstraints(*design.netlist, design.packing->graph, *design.placement, *design.floorplan);
  }
  if (stage == Stage::Routed)
    checkRouting(design.packing->graph, *design.placement, *design.routing, *design.device);
}

void checkAfter(const PassInfo& pass, const Design& design) {
  try {
    if (pass.provides) checkStage(design, *pass.provides);
  } catch (const Diagnostic& fault) {
    fail(Code::Internal, {}, "pass ", quote(pass.name), " broke the design: ", fault.message);
  }
}

}  // namespace

Pipeline::Pipeline(const Registry& registry, std::span<const PassCall> calls, const Design& design)
    : registry_(registry), stage_(stageOf(design)) {
  for (const PassCall& call : calls) {
    const PassInfo* pass = findNamed(registry.passes(), call.name);
    if (pass == nullptr) {
      fail(Code::UnknownName, call.loc, "there is no pass ", quote(call.name),
           suggestOrList(call.name, namesOf(registry.passes())));
    }
    for (const NamedValue& option : call.options) {
      if (findNamed(pass->options, option.name) != nullptr) continue;
      fail(Code::UnknownName, option.loc, quote(call.name), " has no option ", quote(option.name),
           suggestOrList(option.name, namesOf(pass->options)));
    }
    if (!design.netlist)
      fail(Code::PassOrder, call.loc, quote(call.name),
           " needs a netlist, and the design has a layout");
    require(pass->needs, call.name, call.loc);
    steps_.push_back({pass, pass->configure(call.options)});
    stage_ = pass->provides.value_or(stage_);
  }
}

void Pipeline::require(Stage stage, std::string_view user, SourceLoc loc) const {
  if (stage <= stage_) return;
  std::vector<std::string> missing;
  Stage reached = stage_;
  for (const PassInfo& pass : registry_.passes()) {
    if (!pass.provides || *pass.provides <= reached || *pass.provides > stage) continue;
    missing.push_back(pass.name);
    reached = *pass.provides;
  }
  fail(loc.valid() ? Code::PassOrder : Code::Usage, loc, quote(user), " needs ", describe(stage),
       "; add ", quote(join(missing, ", ")));
}

std::vector<std::string> Pipeline::figures(const Design& design) const {
  std::vector<std::string> names =
      designFigureNames(stage_ >= Stage::Packed,
                        stage_ == Stage::Routed || design.fabric.widthChoice == WidthChoice::Given);
  for (auto step = steps_.begin(); step != steps_.end(); ++step) {
    const PassInfo& pass = *step->pass;
    if (std::any_of(step + 1, steps_.end(), [&](const Step& later) {
          return later.pass == &pass || outdates(*later.pass, pass);
        }))
      continue;
    for (const std::string& key : pass.figures) names.push_back(concat(pass.name, '.', key));
  }
  return names;
}

void Pipeline::run(Design& design, const Context& context) const {
  Figure times;
  times.list("passes");
  std::vector<const PassInfo*> done;
  for (const Step& step : steps_) {
    const PassInfo& pass = *step.pass;
    if (pass.provides) dropFrom(design, *pass.provides);
    for (const PassInfo* earlier : done) {
      if (outdates(pass, *earlier)) design.report.erase(earlier->name);
    }
    Context own{context.pool, context.seed, [&](const std::string& doing) {
                  context.progress(concat(pass.name, ": ", doing));
                }};
    context.progress(pass.name);
    const Stopwatch watch;
    Figure figures{.name = pass.name};
    step.run(design, own, figures);
    checkAfter(pass, design);
    if (!figures.children.empty()) design.report[pass.name] = std::move(figures);
    times["passes"].append().set("name", pass.name).set("seconds", watch.seconds());
    done.push_back(&pass);
  }
  addDesignFigures(design);
  design.report["runtime"].children = std::move(times.children);
}

}  // namespace fabc
