#include "backends/svg/layout_picture.h"

#include <cmath>

#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::array<std::string_view, 8> kNetColours{"#0057b8", "#00875a", "#a3268f", "#c75300",
                                                      "#008fa8", "#5b3fc4", "#7a6500", "#c2183c"};
constexpr size_t kMostNetsInLegend = 16;
constexpr double kLegendLineHeight = 20;
constexpr double kNarrowestLayoutPage = 560;
/// Cells of fewer pixels get no lines between them.
constexpr double kSmallestRuledCell = 6;

PlaneBox extentOf(const Layout& layout) {
  if (layout.isGrid()) return {{0, 0}, {layout.size.x - 1, layout.size.y - 1}};
  PlaneBox box;
  for (const Shape& obstacle : layout.obstacles) {
    for (const Vertex corner : obstacle.corners) box.add(corner);
  }
  for (const LayoutNet& net : layout.nets) {
    for (const Terminal2D& terminal : net.terminals()) box.add(terminal.at);
  }
  return box.low.x <= box.high.x ? box : PlaneBox{{0, 0}, {0, 0}};
}

std::string_view colourOf(size_t net) { return kNetColours[net % kNetColours.size()]; }

class Picture {
 public:
  Picture(const Layout& layout, const LayoutTrees* trees)
      : layout_(layout),
        trees_(trees),
        extent_(extentOf(layout)),
        canvas_(extent_, layout.isGrid() ? 0.5 : 0, layout.layers) {
    size_t terminals = 1;
    for (const LayoutNet& net : layout.nets) terminals += net.origins.size() + net.targets.size();
    pen_ = layout.isGrid() ? std::max(canvas_.scale() / 6, 1.0)
                           : std::clamp(30 / std::sqrt(static_cast<double>(terminals)), 0.5, 3.5);
  }

  const Canvas& canvas() const { return canvas_; }

  std::string draw(const Overlay& overlay) const {
    std::string body = overlay.beneath;
    for (int layer = 0; layer < layout_.layers; ++layer) body += obstacles(layer) + rules(layer);
    for (size_t i = 0; i < layout_.nets.size(); ++i) body += net(i);
    body += overlay.above;
    double bottom = canvas_.height();
    body += legend(overlay.caption, bottom);
    return svgElement(std::max(canvas_.width(), kNarrowestLayoutPage), bottom, layout_.name, body);
  }

 private:
  /// The attributes of a path. On a grid, a stroke as wide as a cell takes in the cells on the
  /// outline. A rectangle may have no area, and so no corners to stroke: it is filled instead.
  std::string outline(const Shape& obstacle, int layer) const {
    const PlaneBox near = extent_.grown(1);
    std::vector<Vertex> corners;
    for (const auto [x, y] : obstacle.corners) {
      corners.push_back(
          {std::clamp(x, near.low.x, near.high.x), std::clamp(y, near.low.y, near.high.y)});
    }
    if (layout_.isGrid() && corners.size() == 4)
      return concat("stroke='none' d='", canvas_.outline(PlaneBox::around(corners), layer), '\'');
    std::string path;
    for (const Vertex corner : corners)
      path += concat(path.empty() ? 'M' : 'L', canvas_.at(corner, layer));
    return concat("d='", path, "Z'");
  }

  std::string obstacles(int layer) const {
    std::string text = "<g class='obstacles' fill='#c3c8cf' ";
    if (layout_.isGrid()) {
      text = concat("<clipPath id='layer", layer, "'><path d='", canvas_.outline(extent_, layer),
                    "'/></clipPath>\n", text, "clip-path='url(#layer", layer,
                    ")' stroke='#c3c8cf' stroke-width='", Canvas::number(canvas_.scale()), "'>\n");
    } else {
      text += "stroke='#8a919b' stroke-width='0.5'>\n";
    }
    for (size_t i = 0; i < layout_.obstacles.size(); ++i) {
      if (!layout_.blocks(i, layer)) continue;
      const Shape& obstacle = layout_.obstacles[i];
      text += concat("<path ", outline(obstacle, layer), "><title>", xmlText(obstacle.name),
                     "</title></path>\n");
    }
    return text + "</g>\n";
  }

  std::string rules(int layer) const {
    if (!layout_.isGrid()) return {};
    std::string path = canvas_.outline(extent_, layer);
    if (canvas_.scale() >= kSmallestRuledCell) {
      for (int64_t x = 1; x < layout_.size.x; x += 2)
        path += canvas_.outline({{x, 0}, {x, extent_.high.y}}, layer);
      for (int64_t y = 1; y < layout_.size.y; y += 2)
        path += canvas_.outline({{0, y}, {extent_.high.x, y}}, layer);
    }
    std::string text = concat("<path fill='none' stroke='#dde0e4' d='", path, "'/>\n");
    if (layout_.layers == 1) return text;
    const Vertex corner{0, extent_.high.y};
    return text + svgText(canvas_.x(corner, layer) - canvas_.scale() / 2,
                          canvas_.y(corner, layer) - canvas_.scale() / 2 - 6, "#222",
                          concat("layer ", layer));
  }

  std::string net(size_t index) const {
    const LayoutNet& net = layout_.nets[index];
    std::string text = concat("<g class='net' fill='", colourOf(index), "' stroke='",
                              colourOf(index), "' stroke-width='", Canvas::number(pen_),
                              "'>\n<title>", xmlText(net.name), "</title>\n");
    if (trees_ != nullptr) {
      text += "<path class='tree' fill='none' stroke-linecap='square' d='";
      for (const auto& [from, to, layer] : trees_->nets[index].segments)
        text += concat('M', canvas_.at(from, layer), 'L', canvas_.at(to, layer));
      text += "'/>\n";
    }
    for (const auto& [terminals, attributes] : {std::pair(&net.targets, "class='target'"),
                                                {&net.origins, "class='origin' fill='#fff'"}}) {
      for (const Terminal2D& terminal : *terminals)
        text += canvas_.dot(terminal.at, terminal.layer, 1.3 * pen_, attributes,
                            layout_.placeOf(terminal));
    }
    if (trees_ == nullptr) return text + "</g>\n";
    for (const auto& [at, layer] : trees_->nets[index].vias) {
      for (const int end : {layer, layer + 1})
        text += canvas_.dot(at, end, pen_, "class='via' fill='#111' stroke='none'", "via");
    }
    return text + "</g>\n";
  }

  /// Moves `y` down past it.
  std::string legend(const std::string& caption, double& y) const {
    std::string text;
    const auto line = [&](std::string_view colour, const std::string& words) {
      text += svgText(Canvas::kMargin, std::exchange(y, y + kLegendLineHeight), colour, words);
    };
    line("#222", concat(layout_.name, ": (", extent_.low.x, ", ", extent_.low.y, ") to (",
                        extent_.high.x, ", ", extent_.high.y, ')'));
    if (!caption.empty()) line("#222", caption);
    const size_t listed = std::min(layout_.nets.size(), kMostNetsInLegend);
    for (size_t i = 0; i < listed; ++i) {
      const std::string figures = trees_ == nullptr
                                      ? ""
                                      : concat(": length ", trees_->nets[i].length, ", ",
                                               counted(trees_->nets[i].bends, "bend"));
      line(colourOf(i), layout_.nets[i].name + figures);
    }
    if (listed < layout_.nets.size())
      line("#222", concat("and ", layout_.nets.size() - listed, " more"));
    return text;
  }

  const Layout& layout_;
  const LayoutTrees* trees_;
  PlaneBox extent_;
  Canvas canvas_;
  double pen_;
};

}  // namespace

std::string layoutPicture(const Design& design,
                          llvm::function_ref<Overlay(const Canvas&)> overlayOn) {
  const Picture picture(*design.layout, design.trees.get());
  return picture.draw(overlayOn(picture.canvas()));
}

}  // namespace fabc
