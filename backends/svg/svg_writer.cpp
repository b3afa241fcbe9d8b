#include "backends/svg/svg_writer.h"

#include "backends/svg/fabric_picture.h"
#include "backends/svg/layout_picture.h"
#include "compiler/ir/netlist/net_names.h"
#include "compiler/ir/physical/block_labels.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr size_t kMostLabels = 300'000;

/// Each is kept as it was written, so that an error can point at it.
struct SvgOptions {
  std::optional<Value> labels;
  std::optional<Value> currents;
  std::optional<Value> net;
};

size_t chosenNet(const Layout& layout, const std::optional<Value>& name) {
  if (!name) return 0;
  if (const LayoutNet* net = findNamed(layout.nets, name->text)) return net - layout.nets.data();
  fail(Code::UnknownName, name->loc, "there is no net ", quote(name->text),
       didYouMean(name->text, namesOf(layout.nets)));
}

Overlay overlayOf(const Design& design, const SvgOptions& options, const Canvas& canvas) {
  const Layout& layout = *design.layout;
  if (options.labels && !(layout.isGrid() && design.trees))
    fail(Code::CannotObey, options.labels->loc, "`labels` shows the wave on a grid that is routed");
  if (options.currents && layout.isGrid())
    fail(Code::CannotObey, options.currents->loc, "`currents` flow in a plane, and this is a grid");
  const size_t net = chosenNet(layout, options.net);
  if (layout.nets.empty() || !(options.labels || options.currents)) return {};
  Overlay overlay;
  if (options.currents) {
    overlay = currentOverlay(canvas, cdctree::edgeCurrents(layout, layout.nets[net]));
  } else {
    const std::vector<maze::WaveLabel> labels = maze::waveLabels(layout, *design.trees, net);
    if (labels.size() > kMostLabels) {
      fail(Code::LimitExceeded, options.labels->loc, "the wave has ", labels.size(),
           " labels, and a picture takes at most ", kMostLabels);
    }
    overlay = waveOverlay(canvas, labels);
  }
  overlay.caption = concat("net ", layout.nets[net].name, ": ", overlay.caption);
  return overlay;
}

std::string drawLayout(const Design& design, const SvgOptions& options) {
  return layoutPicture(design,
                       [&](const Canvas& canvas) { return overlayOf(design, options, canvas); });
}

std::string drawFabric(const Design& design, const SvgOptions& options) {
  if (const auto& overlay = options.labels ? options.labels : options.currents)
    fail(Code::CannotObey, overlay->loc, "a fabric has no labels or currents to show");
  if (!options.net) return fabricPicture(design, {});
  const BlockGraph& graph = design.packing->graph;
  const IdVector<BlockId, BlockLabel> labels = labelBlocks(design, design.packing->graph);
  std::vector<std::string> names;
  CellId aliased;
  for (const auto& [alias, net] : aliasedNets(*design.netlist)) {
    names.emplace_back(alias);
    if (alias == options.net->text) aliased = net;
  }
  for (const BlockId net : graph.blocks()) {
    const Block& block = graph[net];
    names.push_back(blockName(*design.netlist, block));
    if (names.back() == options.net->text || labels[net].name == options.net->text ||
        (aliased.valid() && block.output == aliased))
      return fabricPicture(design, block.output.valid() ? net : graph[graph.inputs(net)[0]].driver);
  }
  fail(Code::UnknownName, options.net->loc, "there is no net ", quote(options.net->text),
       didYouMean(options.net->text, names));
}

auto keepIfTrue(std::optional<Value> SvgOptions::*member, const char* name) {
  return [=](SvgOptions& options, const Value& value) {
    if (value.asBoolean(name)) options.*member = value;
  };
}

}  // namespace

BackendInfo svgBackend() {
  return BackendBuilder<SvgOptions>(
             {.name = "svg",
              .summary = "a picture of a placed or routed fabric, or of a plane or a grid",
              .details = "A routed fabric shows its critical path. In a plane or a grid, "
                         "obstacles are grey, and each net has a colour. An origin is a ring, a "
                         "target a disc and a via a black dot. Layers stand side by side.",
              .needs = Stage::Placed | Stage::Plane | Stage::Grid,
              .files = {"layout.svg"}})
      .custom({"labels", "true, false", "false", "on a grid, show the labels of one net's wave"},
              keepIfTrue(&SvgOptions::labels, "labels"))
      .custom({"currents", "true, false", "false",
               "on a plane, show the currents of `cdctree` for one net as a heat map"},
              keepIfTrue(&SvgOptions::currents, "currents"))
      .custom({"net", "a name", "the first",
               "the net whose labels or currents are shown; on a fabric, one to mark"},
              [](SvgOptions& options, const Value& value) {
                if (value.kind != Value::Kind::Word) value.asString("net");
                options.net = value;
              })
      .emit([](const Design& design, const SvgOptions& options) {
        return std::vector<OutputFile>{
            {"layout.svg", (design.layout ? drawLayout : drawFabric)(design, options)}};
      });
}

}  // namespace fabc
