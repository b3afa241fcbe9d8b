#include "compiler/partitioning/vertex_options.h"

#include "compiler/support/diagnostics.h"
#include "compiler/support/formats/number_lines.h"

namespace fabc {

VertexFinder::VertexFinder(const Hypergraph& graph) : graph_(graph) {
  for (const Hypergraph::VertexId vertex : graph.names.ids())
    byName_.try_emplace(graph.names[vertex], vertex);
}

Hypergraph::VertexId VertexFinder::find(const Value& vertex) const {
  if (graph_.names.empty())
    return Hypergraph::VertexId(vertex.asInteger("vertex", 1, std::ssize(graph_.vertexWeights)) -
                                1);
  const std::string& name =
      vertex.kind == Value::Kind::Word ? vertex.text : vertex.asString("cell");
  const auto found = byName_.find(name);
  if (found == byName_.end()) {
    fail(Code::UnknownName, vertex.loc, "no gate or flip-flop drives a net called ", quote(name),
         didYouMean(name, std::span(graph_.names.begin(), graph_.names.end())));
  }
  return found->second;
}

void VertexFinder::assign(const Value& vertex, int32_t block, VertexBlocks& blocks) const {
  const Hypergraph::VertexId found = find(vertex);
  if (std::exchange(blocks[found], block) != kAnyBlock)
    fail(Code::Duplicate, vertex.loc, "vertex ", quote(graph_.nameOf(found)), " is listed twice");
}

VertexBlocks readBlocksFile(const Value& path, Sources& sources, size_t vertices, int32_t first,
                            int32_t last) {
  NumberLines lines(sources.openNamed(path.text, path.loc));
  VertexBlocks blocks;
  while (lines.nextLine()) {
    if (blocks.size() == vertices) {
      fail(Code::Syntax, lines.loc(),
           "expected a block for each vertex, and the file goes on after ", vertices);
    }
    blocks.add(static_cast<int32_t>(lines.take("a block", first, last)));
    lines.endLine("the block");
  }
  if (blocks.size() < vertices) {
    fail(Code::Missing, lines.loc(), "expected ", counted(vertices, "block"),
         ", one for each vertex, and the file ends after ", blocks.size());
  }
  return blocks;
}

}  // namespace fabc
