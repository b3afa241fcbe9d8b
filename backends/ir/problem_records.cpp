#include "backends/ir/problem_records.h"

#include "compiler/ir/problems/layout_trees.h"
#include "compiler/ir/problems/partition.h"
#include "compiler/ir/saved_words.h"

namespace fabc {

void writeLayout(const Design& design, RecordWriter& out) {
  const Layout& layout = *design.layout;
  out.line("\nlayout", RecordWriter::Word{saved::kLayouts[static_cast<size_t>(layout.kind)]},
           layout.name, layout.size, layout.layers, layout.viaCost, layout.loc);
  for (size_t i = 0; i < layout.obstacles.size(); ++i) {
    const Shape& shape = layout.obstacles[i];
    out.line("obstacle", shape.name,
             layout.obstacleLayers.contains(i) ? layout.obstacleLayers.at(i) : -1, shape.corners,
             shape.loc);
  }
  for (const LayoutNet& net : layout.nets) {
    out.line("net", net.name, net.loc);
    for (const Terminal2D& origin : net.origins)
      out.line("origin", origin.at, origin.layer, origin.loc);
    for (const Terminal2D& target : net.targets)
      out.line("target", target.at, target.layer, target.loc);
  }
  if (!design.trees) return;
  out.line("\ntrees");
  for (const NetTree& tree : design.trees->nets) {
    out.line("tree", tree.length, tree.bends);
    for (const TreeSegment& segment : tree.segments)
      out.line("segment", segment.from, segment.to, segment.layer);
    for (const TreeVia& via : tree.vias) out.line("via", via.at, via.layer);
  }
}

void writeHypergraph(const Hypergraph& graph, RecordWriter& out) {
  out.line("\nhypergraph", graph.loc);
  for (const auto vertex : graph.vertexWeights.ids()) {
    if (graph.names.empty())
      out.line("vertex", vertex, graph.vertexWeights[vertex]);
    else
      out.line("vertex", vertex, graph.vertexWeights[vertex], graph.names[vertex]);
  }
  for (const auto net : graph.pins.ids()) out.line("net", graph.netWeights[net], graph.pins[net]);
}

void writePartition(const Design& design, RecordWriter& out) {
  const Partition& partition = *design.partition;
  out.line("\npartition", partition.cut, partition.connectivity);
  if (partition.hypergraph != design.hypergraph) writeHypergraph(*partition.hypergraph, out);
  for (const WeightRange& range : partition.bounds) out.line("part", range.least, range.most);
  out.line("blocks", partition.partOf);
  if (!partition.fixed.empty()) out.line("fixed", partition.fixed);
}

}  // namespace fabc
