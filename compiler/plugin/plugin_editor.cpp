#include <bit>
#include <cmath>

#include "compiler/ir/netlist/stimulus.h"
#include "compiler/plugin/plugin_design.h"
#include "compiler/support/diagnostics.h"
#include "compiler/timing/routed_delays.h"

namespace fabc {
namespace {

/// Returns the id that each cell gets.
IdVector<CellId, CellId> tidy(Netlist& netlist) {
  for (Cell& cell : netlist.cells) {
    if (cell.isLut()) dropRedundantInputs(cell.inputs, cell.function);
  }
  if (const std::vector<CellId> loop = findLoop(netlist); !loop.empty())
    fail(Code::Internal, {}, "LUTs form a loop through ", quote(netlist.displayName(loop[0])));
  IdVector<CellId, CellId> ids;
  netlist = withoutDeadCells(std::move(netlist), &ids);
  return ids;
}

}  // namespace

PluginEditor::PluginEditor(fabc::Design& design, std::optional<Stage> provides, ReportNode& figures)
    : PluginView(design), target_(design), provides_(provides), figures_(figures) {
  if (provides == Stage::Placed && !design.placement)
    design.placement = {IdVector<BlockId, SiteId>(blockCount())};
  if (provides == Stage::Routed && !design.routing &&
      design.fabric->widthChoice == WidthChoice::Given)
    setChannelWidth(design.fabric->channelWidth);
}

Netlist& PluginEditor::editNetlist() {
  require(provides_ == Stage::Read || provides_ == Stage::Mapped,
          "it edits the netlist, so it must provide `Netlist` or `Mapped`");
  if (!edited_) edited_ = *target_.netlist;
  return *edited_;
}

api::CellId PluginEditor::addLut(const std::vector<api::CellId>& inputs,
                                 const std::vector<bool>& table) {
  const api::CellId lut = editNetlist().addLut({}, TruthTable()).index();
  setLut(lut, inputs, table);
  return lut;
}

void PluginEditor::setLut(api::CellId lut, const std::vector<api::CellId>& inputs,
                          const std::vector<bool>& table) {
  Cell& cell = editNetlist().cells[checked<CellId>(lut, cellCount(), "cell")];
  require(cell.isLut(), "`setLut` was given a cell that is no LUT");
  require(inputs.size() <= kMaxLutSize && table.size() == size_t{1} << inputs.size(),
          "a LUT has at most 10 inputs, and a row of its table for each value of them");
  CellList drivers;
  for (const api::CellId input : inputs)
    drivers.push_back(checked<CellId>(input, cellCount(), "cell"));
  cell.inputs = drivers;
  cell.function = TruthTable(static_cast<int>(inputs.size()));
  for (uint32_t row = 0; row < table.size(); ++row) {
    if (table[row]) cell.function.set(row);
  }
}

void PluginEditor::setInput(api::CellId cell, uint32_t input, api::CellId driver) {
  CellList& inputs = editNetlist().cells[checked<CellId>(cell, cellCount(), "cell")].inputs;
  inputs[checked<size_t>(input, inputs.size(), "input")] =
      checked<CellId>(driver, cellCount(), "cell");
}

void PluginEditor::setOutput(uint32_t output, api::CellId driver) {
  std::vector<OutputPort>& ports = editNetlist().outputs;
  ports[checked<size_t>(output, ports.size(), "output")].driver =
      checked<CellId>(driver, cellCount(), "cell");
}

void PluginEditor::moveBlock(api::BlockId block, api::SiteId site) {
  require(provides_ == Stage::Placed, "it moves a block, so it must provide `Placed`");
  target_.placement->siteOf[checked<BlockId>(block, blockCount(), "block")] =
      checked<SiteId>(site, target_.floorplan->sites.size(), "site");
}

void PluginEditor::setChannelWidth(int tracks) {
  require(provides_ == Stage::Routed,
          "it sets the width of the channels, so it must provide `Routed`");
  require(tracks >= 2 && tracks <= kMaxChannelWidth && tracks % 2 == 0,
          "a channel has an even number of tracks, from 2 to 2000");
  const Fabric& fabric = *target_.fabric;
  require(fabric.widthChoice != WidthChoice::Given || tracks == fabric.channelWidth,
          "the fabric already gives the width of its channels");
  target_.device = fabric.device(*target_.floorplan, tracks);
  target_.routing = {IdVector<BlockId, RouteTree>(blockCount())};
  rerouted_ = true;
}

void PluginEditor::setRoute(api::BlockId net, const std::vector<api::RouteStep>& steps) {
  require(provides_ == Stage::Routed, "it sets a route, so it must provide `Routed`");
  device();
  RouteTree tree;
  for (const api::RouteStep& step : steps) {
    tree.push_back(
        {checked<NodeId>(step.node, nodeCount(), "node"),
         tree.empty() ? 0 : checked<uint32_t>(step.parent, tree.size(), "earlier step")});
  }
  target_.routing->trees[checked<BlockId>(net, blockCount(), "block")] = std::move(tree);
  rerouted_ = true;
}

void PluginEditor::report(const std::string& key, double value) {
  constexpr double kLargest = 1e15;
  require(std::abs(value) < kLargest, "a figure must be a number below 1e15");
  if (value == std::floor(value))
    figures_.set(key, static_cast<int64_t>(value));
  else
    figures_.set(key, value);
}

void PluginEditor::report(const std::string& key, const std::string& text) {
  figures_.set(key, text);
}

IdVector<CellId, CellId> PluginEditor::applyTo(fabc::Design& design) const {
  IdVector<CellId, CellId> ids;
  if (edited_) {
    Netlist changed = *edited_;
    ids = tidy(changed);
    changed.mappedWidth = std::max(changed.mappedWidth, changed.widestLut());
    changed.derivation = nullptr;
    if (design.netlist != design.source)
      changed.derivation = std::make_shared<const Derivation>(Derivation{design.netlist});
    forgetMeasuredLuts(changed.constraints.stimulus);
    design.netlist = std::make_shared<const Netlist>(std::move(changed));
  } else {
    for (const CellId id : design.netlist->cells.ids()) ids.add(id);
  }
  if (provides_ == Stage::Placed) {
    const auto& sites = design.placement->siteOf;
    if (!std::all_of(sites.begin(), sites.end(), [](SiteId site) { return site.valid(); }))
      fail(Code::Internal, {}, "not every block is placed");
    design.packing->clusters = clustersAt(design.packing->graph, *design.placement);
  }
  if (rerouted_) {
    Timer timer(*design.netlist, design.packing->graph, *design.floorplan);
    timer.analyze(routedDelays(design.packing->graph, *design.placement, design.routing->trees,
                               *design.device));
    design.routing->lutPins = timer.lutPins();
    design.routing->delayTaps = {};
  }
  return ids;
}

PluginView::Snapshot PluginEditor::snapshot() const {
  Snapshot result{target_};
  // What is still being made is estimated, as it is before the pass.
  const auto unplaced = [](SiteId site) { return !site.valid(); };
  if (provides_ == Stage::Placed &&
      std::any_of(target_.placement->siteOf.begin(), target_.placement->siteOf.end(), unplaced)) {
    result = PluginView::snapshot();
    result.design.placement.reset();
    return result;
  }
  result.ids = applyTo(result.design);
  if (edited_) checkStage(result.design, Stage::Read);
  return result;
}

void PluginEditor::finish() { applyTo(target_); }

}  // namespace fabc
