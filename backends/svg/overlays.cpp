#include "backends/svg/overlays.h"

#include <cmath>

namespace fabc {
namespace {

/// From little to much. They differ in lightness, so they need no colour vision.
constexpr std::array<std::string_view, 9> kHeat{"#ffffcc", "#ffeda0", "#fed976",
                                                "#feb24c", "#fd8d3c", "#fc4e2a",
                                                "#e31a1c", "#bd0026", "#800026"};

using HeatPaths = std::array<std::string, kHeat.size()>;

/// One path for each colour keeps the file small.
std::string heatGroup(const HeatPaths& paths, std::string_view attributes, std::string_view paint) {
  std::string text = concat("<g ", attributes, ">\n");
  for (size_t i = 0; i < paths.size(); ++i) {
    if (!paths[i].empty())
      text += concat("<path ", paint, "='", kHeat[i], "' d='", paths[i], "'/>\n");
  }
  return text + "</g>\n";
}

}  // namespace

Overlay waveOverlay(const Canvas& canvas, std::span<const maze::WaveLabel> labels) {
  uint32_t highest = 0;
  for (const maze::WaveLabel& label : labels) highest = std::max(highest, label.cost);
  const double digits = static_cast<double>(std::max<size_t>(concat(highest).size(), 3));
  const double size = canvas.scale() / digits;
  HeatPaths cells;
  std::string texts =
      concat("<g class='labels' fill='#222' font-size='", Canvas::number(size), "'>\n");
  for (const auto& [at, layer, cost] : labels) {
    cells[cost * kHeat.size() / (uint64_t{highest} + 1)] += canvas.outline({at, at}, layer);
    // In the cell's corner, clear of a wire through its middle.
    const double inset = 0.46 * canvas.scale();
    texts +=
        concat("<text x='", Canvas::number(canvas.x(at, layer) - inset), "' y='",
               Canvas::number(canvas.y(at, layer) - inset + 0.8 * size), "'>", cost, "</text>\n");
  }
  return {heatGroup(cells, "class='wave' opacity='0.45'", "fill"), texts + "</g>\n",
          concat("labels from 0 to ", highest)};
}

Overlay currentOverlay(const Canvas& canvas, std::span<const cdctree::EdgeCurrent> currents) {
  if (currents.empty()) return {.caption = "no edge to carry a current"};
  // Currents span many decades, so each colour takes an equal share of the edges.
  std::vector<double> sorted;
  for (const cdctree::EdgeCurrent& edge : currents) sorted.push_back(edge.amperes);
  std::sort(sorted.begin(), sorted.end());
  HeatPaths edges;
  for (const auto& [from, to, amperes] : currents) {
    const size_t rank = std::lower_bound(sorted.begin(), sorted.end(), amperes) - sorted.begin();
    edges[rank * kHeat.size() / sorted.size()] +=
        concat('M', canvas.at(from, 0), 'L', canvas.at(to, 0));
  }
  const double width = std::clamp(400 / std::sqrt(static_cast<double>(currents.size())), 1.0, 9.0);
  return {
      .beneath = heatGroup(
          edges, concat("class='currents' fill='none' stroke-width='", Canvas::number(width), '\''),
          "stroke"),
      .caption = concat("currents from ", fixedDecimal(sorted.front(), 4), " A (pale) to ",
                        fixedDecimal(sorted.back(), 4), " A (dark)")};
}

}  // namespace fabc
