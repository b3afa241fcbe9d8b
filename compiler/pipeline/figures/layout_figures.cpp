#include "compiler/pipeline/figures/layout_figures.h"

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

void addRow(ReportNode& list, std::vector<int64_t> row) {
  list.append() = {.kind = ReportNode::Kind::Integers, .integers = std::move(row)};
}

void describeTree(const Layout& layout, const LayoutNet& net, const NetTree& tree,
                  ReportNode& figures) {
  setLength(figures.set("net", net.name), "length", tree.length);
  ReportNode& segments = figures.set("bends", tree.bends).list("segments");
  std::vector<int64_t> layers;
  for (const auto& [from, to, layer] : tree.segments) {
    addRow(segments, {from.x, from.y, to.x, to.y});
    layers.push_back(layer);
  }
  if (layout.layers == 1) return;
  ReportNode& vias = figures.set("layers", std::move(layers)).list("vias");
  for (const auto& [at, layer] : tree.vias) addRow(vias, {at.x, at.y, layer});
}

std::string kindText(const Layout& layout) {
  if (!layout.isGrid()) return "a plane";
  return concat("a grid of ", layout.size.x, " x ", layout.size.y,
                layout.layers > 1 ? concat(" on ", layout.layers, " layers") : "");
}

}  // namespace

void setLength(ReportNode& figures, std::string_view key, int64_t length) {
  figures.set(key, length)[key].integers = {length};
}

int64_t totalLength(const Layout& layout, std::span<const int64_t> lengths) {
  int64_t total = 0;
  for (const int64_t length : lengths) {
    if (__builtin_add_overflow(total, length, &total))
      fail(Code::LimitExceeded, layout.loc, "the total length of the nets does not fit in 64 bits");
  }
  return total;
}

void describeLayout(const Layout& layout, const LayoutTrees* trees, ReportNode& report) {
  size_t terminals = 0;
  std::vector<int64_t> lengths;
  int64_t bends = 0;
  size_t vias = 0;
  for (size_t i = 0; i < layout.nets.size(); ++i) {
    terminals += layout.nets[i].origins.size() + layout.nets[i].targets.size();
    if (trees == nullptr) continue;
    lengths.push_back(trees->nets[i].length);
    bends += trees->nets[i].bends;
    vias += trees->nets[i].vias.size();
  }
  const int64_t length = totalLength(layout, lengths);
  ReportNode& section = report["layout"];
  section.set("name", layout.name)
      .set("kind", layout.isGrid() ? "grid" : "plane")
      .set("nets", layout.nets.size())
      .set("terminals", terminals)
      .set("obstacles", layout.obstacles.size());
  setLength(section, "wirelength", length);
  section.set("bends", bends).set("vias", vias);
  section.text = concat(printable(layout.name), ": ", kindText(layout), ", ",
                        counted(layout.nets.size(), "net"), ", ", counted(terminals, "terminal"),
                        ", ", counted(layout.obstacles.size(), "obstacle"));
  if (trees == nullptr) return;
  section.text += concat("\nwirelength ", length, ", ", counted(bends, "bend"),
                         layout.layers > 1 ? ", " + counted(vias, "via") : "");
  ReportNode& list = report.list("trees");
  for (size_t i = 0; i < layout.nets.size(); ++i)
    describeTree(layout, layout.nets[i], trees->nets[i], list.append());
}

}  // namespace fabc
