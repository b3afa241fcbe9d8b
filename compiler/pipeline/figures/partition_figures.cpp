#include "compiler/pipeline/figures/partition_figures.h"

#include <algorithm>

#include "compiler/support/text.h"

namespace fabc {
namespace {

std::string summaryOf(const Partition& partition, int64_t lightest, int64_t heaviest) {
  const auto total = static_cast<double>(std::max<int64_t>(partition.hypergraph->totalWeight(), 1));
  const auto share = [&](int64_t weight) {
    return concat(weight, " (", fixedDecimal(100 * static_cast<double>(weight) / total, 1), "%)");
  };
  std::string text = concat("cut ", partition.cut);
  if (partition.bounds.size() > 2) text += concat(", connectivity ", partition.connectivity);
  text += concat("; ", counted(partition.bounds.size(), "block"), " of weight ", share(lightest));
  return lightest == heaviest ? text : concat(text, " to ", share(heaviest));
}

}  // namespace

void describeHypergraph(const Hypergraph& hypergraph, ReportNode& figures) {
  const size_t vertices = hypergraph.vertexCount();
  const size_t pins = hypergraph.pins.items().size();
  figures.set("vertices", vertices)
      .set("nets", hypergraph.pins.size())
      .set("pins", pins)
      .set("weight", hypergraph.totalWeight());
  figures.text = concat(vertices, vertices == 1 ? " vertex, " : " vertices, ",
                        counted(hypergraph.pins.size(), "net"), ", ", counted(pins, "pin"));
}

void describePartition(const Partition* partition, ReportNode& figures) {
  for (const char* key : {"parts", "cut", "connectivity", "lightest", "heaviest"})
    figures.set(key, 0);
  if (partition == nullptr) return;
  const std::vector<int64_t> weights = partition->partWeights();
  const auto [lightest, heaviest] = std::minmax_element(weights.begin(), weights.end());
  figures.set("parts", weights.size())
      .set("cut", partition->cut)
      .set("connectivity", partition->connectivity)
      .set("lightest", *lightest)
      .set("heaviest", *heaviest)
      .set("weights", weights)
      .set("blocks", std::vector<int64_t>(partition->partOf.begin(), partition->partOf.end()));
  figures.text = summaryOf(*partition, *lightest, *heaviest);
  if (partition->hypergraph->names.empty()) return;
  ReportNode& cells = figures.list("cells");
  for (const std::string& name : partition->hypergraph->names) cells.appendText(name);
}

}  // namespace fabc
