// Makes every call of version 1 of the plugin API.
#include <fabc/plugin.h>

using namespace fabc::api;

static void survey(Design& design, const Options& options) {
  double cells = 0;
  for (CellId id = 0; id < design.cellCount(); ++id) {
    const Cell cell = design.cell(id);
    cells += static_cast<int>(cell.kind) + cell.name.size() + cell.inputs.size() + cell.table.size();
  }
  for (const Output& output : design.outputs()) cells += output.name.size() + output.driver;
  double blocks = 0;
  for (BlockId id = 0; id < design.blockCount(); ++id) {
    const Block block = design.block(id);
    blocks += static_cast<int>(block.kind) + block.name.size() + (block.lut != kNone) +
              (block.output != kNone) + (block.cluster != kNone) + block.drivers.size() +
              block.readers.size() + design.siteOf(id);
    for (const RouteStep& step : design.route(id)) blocks += step.node + step.parent;
  }
  double device = 0;
  for (const Site& site : design.sites())
    device += site.tile.x + 2 * site.tile.y + site.isPad + site.capacity;
  for (NodeId id = 0; id < design.nodeCount(); ++id) {
    const Node node = design.node(id);
    device += static_cast<int>(node.kind) + node.from.x + node.to.y + (node.site != kNone) +
              (node.delayPs > 0) + (node.capacitanceFf > 0) + node.fanout.size();
  }
  design.report("cells", cells);
  design.report("blocks", blocks);
  design.report("device", device);
  const Timing timing = design.timing();
  const Power power = design.power();
  design.report("path_ns", timing.criticalPathNs);
  design.report("dynamic_mw", power.dynamicMw);
  design.report("lists", design.activity().size() + timing.criticality.size() + power.netMw.size());
  design.report("said", design.name() + ' ' + std::to_string(design.seed()) + ' ' +
                            std::to_string(design.lutSize()) + ' ' + options.text("word") + ' ' +
                            std::to_string(options.integer("count") * options.real("share")) +
                            (options.flag("loud") ? "!" : "."));
}

// Puts two inverters before the first output.
static void invertTwice(Design& design, const Options&) {
  const CellId driver = design.outputs()[0].driver;
  const CellId first = design.addLut({driver}, {false, true});
  design.setLut(first, {driver}, {true, false});
  const CellId second = design.addLut({driver}, {true, false});
  design.setInput(second, 0, first);
  design.setOutput(0, second);
}

static void stay(Design& design, const Options&) {
  for (BlockId id = 0; id < design.blockCount(); ++id) design.moveBlock(id, design.siteOf(id));
}

static void routeAgain(Design& design, const Options&) {
  std::vector<std::vector<RouteStep>> routes;
  for (BlockId id = 0; id < design.blockCount(); ++id) routes.push_back(design.route(id));
  design.setChannelWidth(24);
  for (BlockId id = 0; id < design.blockCount(); ++id) design.setRoute(id, routes[id]);
}

FABC_PLUGIN(registry) {
  registry.addPass({.name = "survey",
                    .summary = "read everything",
                    .needs = Stage::Routed,
                    .options = {{"word", std::string("none"), "a text"},
                                {"count", 2, "an integer", 0, 10},
                                {"share", 0.25, "a number", 0, 1},
                                {"loud", false, "a flag"}},
                    .figures = {"cells"},
                    .run = survey});
  registry.addPass({.name = "invert_twice",
                    .summary = "edit the netlist",
                    .needs = Stage::Mapped,
                    .provides = Provides::Mapped,
                    .run = invertTwice});
  registry.addPass({.name = "stay",
                    .summary = "edit the placement",
                    .needs = Stage::Placed,
                    .provides = Provides::Placed,
                    .run = stay});
  registry.addPass({.name = "route_again",
                    .summary = "edit the routing",
                    .needs = Stage::Routed,
                    .provides = Provides::Routed,
                    .run = routeAgain});
  registry.addBackend({.name = "name",
                       .summary = "the design's name",
                       .file = "name.txt",
                       .emit = [](const DesignView& design, const Options&) { return design.name(); }});
}
