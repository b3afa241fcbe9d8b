#include "compiler/frontend/saved/problem_records.h"

#include "compiler/frontend/problems/elaborate_layout.h"
#include "compiler/ir/check/tree_legality.h"
#include "compiler/ir/problems/partition.h"
#include "compiler/partitioning/cell_graph.h"

namespace fabc {
namespace {

void readTerminals(RecordReader& in, std::string_view keyword, int layers,
                   std::vector<Terminal2D>& terminals) {
  while (in.take(keyword)) {
    Terminal2D& terminal = terminals.emplace_back(Terminal2D{in.vertex()});
    terminal.layer = in.number<int>(0, layers - 1);
    terminal.loc = in.originOrHere();
  }
}

LayoutTrees readTrees(RecordReader& in, const Layout& layout) {
  const SourceLoc start = in.here();
  LayoutTrees trees;
  while (in.take("tree")) {
    NetTree& tree = trees.nets.emplace_back();
    tree.length = in.number<int64_t>(0);
    tree.bends = in.number<int64_t>(0);
    while (in.take("segment"))
      tree.segments.push_back({in.vertex(), in.vertex(), in.number<int>(0, layout.layers - 1)});
    while (in.take("via")) tree.vias.push_back({in.vertex(), in.number<int>(0, layout.layers - 2)});
  }
  RecordReader::check(start, [&] { checkTrees(layout, trees); });
  return trees;
}

VertexParts readParts(RecordReader& in, int32_t lowest) {
  VertexParts blocks;
  while (in.more()) blocks.add(in.number<int32_t>(lowest));
  return blocks;
}

}  // namespace

void readLayout(RecordReader& in, Design& design) {
  const SourceLoc start = in.here();
  Layout layout{in.choice<Layout::Kind>(saved::kLayouts), in.name()};
  const int64_t least = layout.isGrid() ? 1 : 0;
  layout.size = {in.number<int64_t>(least, kLargestGridSide),
                 in.number<int64_t>(least, kLargestGridSide)};
  layout.layers = in.number<int>(1, layout.isGrid() ? kMostLayers : 1);
  layout.viaCost = in.number<int>(1, kDearestVia);
  layout.loc = in.originOrHere();
  while (in.take("obstacle")) {
    const std::string name = in.name();
    if (const int layer = in.number<int>(-1, layout.layers - 1); layer >= 0)
      layout.obstacleLayers[layout.obstacles.size()] = layer;
    layout.obstacles.push_back(in.shape());
    layout.obstacles.back().name = name;
  }
  while (in.take("net")) {
    LayoutNet& net = layout.nets.emplace_back(LayoutNet{in.name(), in.originOrHere()});
    readTerminals(in, "origin", layout.layers, net.origins);
    if (net.origins.empty()) in.reject("a net needs an `origin`");
    readTerminals(in, "target", layout.layers, net.targets);
  }
  Diagnostics faults;
  try {
    checkTerminals(layout, faults);
  } catch (const ErrorsReported&) {
    fail(Code::DamagedIr, start, "this is not legal: ", faults.all()[0].message);
  }
  if (in.take("trees")) design.trees = std::make_shared<const LayoutTrees>(readTrees(in, layout));
  design.layout = std::make_shared<const Layout>(std::move(layout));
}

std::shared_ptr<const Hypergraph> readHypergraph(RecordReader& in) {
  Hypergraph graph{.loc = in.originOrHere()};
  int64_t room = kLargestSum;
  while (in.take("vertex")) {
    in.expectIndex(graph.vertexCount());
    room -= graph.vertexWeights[graph.vertexWeights.add(in.number<int64_t>(0, room))];
    if (in.more()) graph.names.add(in.name());
  }
  if (graph.vertexCount() == 0 ||
      (!graph.names.empty() && graph.names.size() != graph.vertexCount()))
    in.reject("expected vertices, with a name for each or for none");
  IdVector<Hypergraph::VertexId, Hypergraph::NetId> lastNet(graph.vertexCount());
  for (room = kLargestSum; in.take("net"); graph.pins.endList()) {
    const Hypergraph::NetId net = graph.netWeights.add(in.number<int64_t>(0, room));
    do {
      const auto pin = in.id<Hypergraph::VertexId>(graph.vertexCount());
      if (std::exchange(lastNet[pin], net) == net) in.reject("the net lists this vertex twice");
      if ((room -= graph.netWeights[net]) < 0) in.reject("the weights add up to more than 2^53");
      graph.pins.push(pin);
    } while (in.more());
  }
  return std::make_shared<const Hypergraph>(std::move(graph));
}

void readPartition(RecordReader& in, Design& design) {
  const SourceLoc start = in.here();
  Partition partition{.hypergraph = design.hypergraph,
                      .cut = in.number<int64_t>(0),
                      .connectivity = in.number<int64_t>(0)};
  if (in.take("hypergraph")) partition.hypergraph = readHypergraph(in);
  if (!partition.hypergraph) in.expect("hypergraph");
  const size_t vertices =
      design.netlist ? CellGraph(*design.netlist).cells().size() : design.hypergraph->vertexCount();
  if (partition.hypergraph->vertexCount() != vertices)
    fail(Code::DamagedIr, start, "this is a partition of something else");
  while (in.take("part")) partition.bounds.push_back({in.number<int64_t>(), in.number<int64_t>()});
  in.expect("blocks");
  partition.partOf = readParts(in, 0);
  if (in.take("fixed")) partition.fixed = readParts(in, kAnyPart);
  RecordReader::check(start, [&] { checkPartition(partition); });
  design.partition = std::make_shared<const Partition>(std::move(partition));
}

}  // namespace fabc
