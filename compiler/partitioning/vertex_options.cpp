#include "compiler/partitioning/vertex_options.h"

#include "compiler/support/diagnostics.h"
#include "compiler/support/formats/number_lines.h"

namespace fabc {

VertexFinder::VertexFinder(const Hypergraph& graph, const Netlist* netlist) : graph_(graph) {
  for (const Hypergraph::VertexId vertex : graph.names.ids())
    byName_.try_emplace(graph.names[vertex], vertex);
  if (netlist == nullptr || !netlist->sourceNames) return;
  for (const auto& [alias, name] : netlist->sourceNames->aliases) {
    if (const Hypergraph::VertexId vertex = byName_.lookup(name); vertex.valid())
      byName_.try_emplace(alias, vertex);
  }
}

Hypergraph::VertexId VertexFinder::find(const Value& vertex) const {
  if (graph_.names.empty())
    return Hypergraph::VertexId(vertex.asInteger("vertex", 1, std::ssize(graph_.vertexWeights)) -
                                1);
  const std::string& name =
      vertex.kind == Value::Kind::Word ? vertex.text : vertex.asString("cell");
  const auto found = byName_.find(name);
  if (found == byName_.end()) {
    std::vector<std::string> names(byName_.keys().begin(), byName_.keys().end());
    llvm::sort(names);
    fail(Code::UnknownName, vertex.loc, "no gate or flip-flop drives a net called ", quote(name),
         didYouMean(name, names));
  }
  return found->second;
}

void VertexFinder::assign(const Value& vertex, int32_t part, VertexParts& partOf) const {
  const Hypergraph::VertexId found = find(vertex);
  if (std::exchange(partOf[found], part) != kAnyPart)
    fail(Code::Duplicate, vertex.loc, "vertex ", quote(graph_.nameOf(found)), " is listed twice");
}

VertexParts readPartsFile(const Value& path, Sources& sources, size_t vertices, int32_t first,
                          int32_t last) {
  NumberLines lines(sources.openNamed(path.text, path.loc));
  VertexParts partOf;
  while (lines.nextLine()) {
    if (partOf.size() == vertices) {
      fail(Code::Syntax, lines.loc(),
           "expected a block for each vertex, and the file goes on after ", vertices);
    }
    partOf.add(static_cast<int32_t>(lines.take("a block", first, last)));
    lines.endLine("the block");
  }
  if (partOf.size() < vertices) {
    fail(Code::Missing, lines.loc(), "expected ", counted(vertices, "block"),
         ", one for each vertex, and the file ends after ", partOf.size());
  }
  return partOf;
}

}  // namespace fabc
