#include "backends/html/page_data.h"
#include "compiler/ir/problems/partition.h"
#include "passes/maze/maze.h"

namespace fabc {
namespace {

/// Each net's wave may label every cell, so this bounds the page's size and the time to write it.
constexpr int64_t kMostWaveCells = 300'000;

bool isBlamed(SourceLoc loc, const ReportNode* errors) {
  if (errors == nullptr || !loc.valid()) return false;
  const Column place{loc.file, loc.line, loc.column};
  for (const ReportNode& error : errors->children) {
    for (const ReportNode& other : error.find("places")->children) {
      if (other.integers == place) return true;
    }
  }
  return false;
}

void describeNet(const LayoutNet& net, const ReportNode* errors, ReportNode& data) {
  Column terminals;
  for (const Terminal2D& terminal : net.terminals()) {
    terminals.insert(terminals.end(), {terminal.at.x, terminal.at.y, terminal.layer,
                                       isBlamed(terminal.loc, errors) ? 1 : 0});
  }
  data.set("name", net.name).set("origins", net.origins.size()).set("terminals", terminals);
}

Column waveOf(const Design& design, size_t net) {
  Column labels;
  for (const auto& [at, layer, cost] : maze::waveLabels(*design.layout, *design.trees, net))
    labels.insert(labels.end(), {at.x, at.y, layer, cost});
  return labels;
}

}  // namespace

void describeLayoutScene(const Design& design, const ReportNode* errors, ReportNode& data) {
  const Layout& layout = *design.layout;
  data.set("layers", layout.layers);
  if (layout.isGrid()) data.set("size", Column{layout.size.x, layout.size.y});
  ReportNode& obstacles = data.list("obstacles");
  for (size_t i = 0; i < layout.obstacles.size(); ++i) {
    Column corners;
    for (const auto [x, y] : layout.obstacles[i].corners) corners.insert(corners.end(), {x, y});
    ReportNode& obstacle = obstacles.append().set("name", layout.obstacles[i].name);
    obstacle.set("corners", std::move(corners));
    if (const auto only = layout.obstacleLayers.find(i); only != layout.obstacleLayers.end())
      obstacle.set("layer", only->second);
  }
  const bool byMaze =
      layout.isGrid() && design.trees && !design.history.empty() && design.history.back() == "maze";
  const size_t waves =
      byMaze ? kMostWaveCells / (layout.size.x * layout.size.y * layout.layers) : 0;
  ReportNode& nets = data.list("nets");
  for (size_t i = 0; i < layout.nets.size(); ++i) {
    describeNet(layout.nets[i], errors, nets.append());
    if (i < waves) nets.children.back().set("wave", waveOf(design, i));
  }
}

void describeCut(const Partition& partition, ReportNode& data) {
  const Hypergraph& graph = *partition.hypergraph;
  Column bounds;
  for (const auto [least, most] : partition.bounds) bounds.insert(bounds.end(), {least, most});
  // Each net that is cut: its weight, its number of vertices, and those.
  Column cut;
  for (const Hypergraph::NetId net : graph.pins.ids()) {
    const auto pins = graph.pins[net];
    if (std::all_of(pins.begin(), pins.end(), [&](Hypergraph::VertexId vertex) {
          return partition.partOf[vertex] == partition.partOf[pins[0]];
        }))
      continue;
    cut.insert(cut.end(), {graph.netWeights[net], std::ssize(pins)});
    for (const Hypergraph::VertexId vertex : pins) cut.push_back(vertex.index());
  }
  data.set("bounds", std::move(bounds)).set("cut", std::move(cut));
}

}  // namespace fabc
