#include "backends/svg/fabric_picture.h"

#include "backends/common/chip_map.h"
#include "backends/svg/canvas.h"
#include "compiler/ir/physical/block_labels.h"
#include "compiler/support/text.h"
#include "compiler/timing/routed_delays.h"

namespace fabc {
namespace {

constexpr double kPageSide = 720;
constexpr double kSmallestTile = 24;
constexpr double kLargestTile = 120;
constexpr double kNarrowestPage = 600;
constexpr double kLineHeight = 24;

struct Paint {
  std::string_view name;
  std::string_view colour;
};

constexpr Paint kLut{"LUT", "#3b74d9"};
constexpr Paint kFlipFlop{"flip-flop", "#12a187"};
constexpr Paint kPad{"pad", "#e0a020"};
constexpr Paint kAdder{"adder", "#8a5cd6"};
constexpr Paint kHard{"pin of a block", "#c2657f"};
constexpr Paint kCritical{"critical path", "#e5383b"};
constexpr std::string_view kMarked = "#b026c9";
constexpr std::array<std::string_view, 4> kWireColours{"#4263a8", "#5a93c9", "#7c73c0", "#4f98a0"};

const Paint& paintOf(const Block& block) {
  if (block.isPad()) return kPad;
  if (block.isAdder()) return kAdder;
  if (block.hasFlipFlop()) return kFlipFlop;
  return block.isHard() ? kHard : kLut;
}

class FabricPicture {
 public:
  explicit FabricPicture(const Design& design)
      : design_(design),
        plan_(*design.floorplan),
        graph_(design.packing->graph),
        map_(design),
        tile_(std::clamp(kPageSide / std::max(plan_.width, plan_.height), kSmallestTile,
                         kLargestTile)) {}

  std::string draw(BlockId marked) const {
    std::string body = obstacles() + channels() + tiles() + nets() + cells();
    std::string caption = concat(design_.netlist->name, " on ", design_.fabric->name, ": ",
                                 plan_.width - 2, " x ", plan_.height - 2, " logic tiles");
    if (design_.routing) {
      auto [delays, timer] = RoutedTiming(design_);
      body += criticalPath(timer.traceCriticalPath(delays));
      caption += concat(", ", design_.device->channelWidth, " tracks, ",
                        fixedDecimal(timer.criticalPath() / kPsPerNs, 3), " ns");
    }
    if (marked.valid()) body += boldGroup("marked", kMarked, net(marked, ""));

    const double width = std::max(plan_.width * tile_ + 2 * Canvas::kMargin, kNarrowestPage);
    const double bottom = plan_.height * tile_ + Canvas::kMargin;
    const std::string placed = concat(
        "<g stroke-linejoin='round' stroke-linecap='round' transform='translate(",
        Canvas::number((width - plan_.width * tile_) / 2), ' ', Canvas::number(bottom), ") scale(",
        fixedDecimal(scale(), 6), " -", fixedDecimal(scale(), 6), ")'>\n", body, "</g>\n");
    return svgElement(width, bottom + 3 * kLineHeight, design_.netlist->name,
                      placed + svgText(Canvas::kMargin, bottom + kLineHeight, "#222", caption) +
                          legend(bottom + 2 * kLineHeight));
  }

 private:
  double scale() const { return tile_ / ChipMap::kTile; }

  static std::string box(MapPoint centre, int halfWidth, int halfHeight) {
    return concat('M', centre.x - halfWidth, ' ', centre.y - halfHeight, 'h', 2 * halfWidth, 'v',
                  2 * halfHeight, 'h', -2 * halfWidth, 'z');
  }

  static std::string pathOf(const MapLine& line) {
    std::string path;
    for (const auto [x, y] : line) path += concat(path.empty() ? 'M' : ' ', x, ' ', y);
    return path;
  }

  template <class Visit>
  void forEachTile(Visit visit) const {
    for (int y = 0; y < plan_.height; ++y) {
      for (int x = 0; x < plan_.width; ++x) visit(Point::at(x, y));
    }
  }

  std::string channels() const {
    if (!design_.routing) return {};
    constexpr int kHalf = ChipMap::kTile / 2;
    constexpr int kReach = kHalf + ChipMap::kChannel;
    std::string path;
    forEachTile([&](Point tile) {
      const auto [x, y] = ChipMap::centreOf(tile);
      const size_t index = 2 * plan_.tileIndex(tile);
      if (map_.loads()[index].capacity > 0) path += box({x, y + kHalf}, kReach, ChipMap::kChannel);
      if (map_.loads()[index + 1].capacity > 0)
        path += box({x + kHalf, y}, ChipMap::kChannel, kReach);
    });
    return concat("<path class='channels' fill='#f5f7fa' d='", path, "'/>\n");
  }

  /// Whole tiles, so that neighbours join. The channels along their edge are drawn over them.
  std::string obstacles() const {
    std::string path;
    forEachTile([&](Point tile) {
      if (plan_.isHole(tile))
        path += box(ChipMap::centreOf(tile), ChipMap::kTile / 2, ChipMap::kTile / 2);
    });
    return concat("<path class='obstacles' fill='#aab2bd' d='", path, "'/>\n");
  }

  std::string tiles() const {
    std::string bodies;
    forEachTile([&](Point tile) {
      if (plan_.sitesAt(tile).size() == 0) return;
      const auto [centre, halfHeight] = map_.bodyOf(plan_.sitesAt(tile)[0]);
      bodies += box(centre, ChipMap::kBody, halfHeight);
    });
    return concat("<path class='tiles' fill='#e6ebf2' stroke='#cdd5e0' stroke-width='10' d='",
                  bodies, "'/>\n");
  }

  std::string title(BlockId block) const {
    return concat("<title>", xmlText(labels_[block].name), "</title>");
  }

  std::string net(BlockId driver, std::string_view attributes) const {
    std::string path;
    for (const MapLine& line : map_.net(driver)) path += pathOf(line);
    if (path.empty()) return {};
    return concat("<path ", attributes, "d='", path, "'>", title(driver), "</path>\n");
  }

  std::string nets() const {
    constexpr int kWidestWire = 18;
    const int pen =
        design_.routing
            ? std::clamp(3 * ChipMap::kChannel / design_.device->channelWidth, 2, kWidestWire)
            : kWidestWire / 2;
    std::string text = concat("<g class='nets' fill='none' stroke-width='", pen, "'>\n");
    for (const BlockId driver : graph_.blocks())
      text +=
          net(driver, concat("stroke='", kWireColours[driver.index() % kWireColours.size()], "' "));
    return text + "</g>\n";
  }

  std::string cells() const {
    std::string text = "<g class='cells'>\n";
    for (const BlockId id : graph_.blocks()) {
      const int half = map_.slots(plan_.sites[design_.placement->siteOf[id]].type).side / 2;
      text += concat("<path fill='", paintOf(graph_[id]).colour, "' d='",
                     box(map_.centreOf(id), half, half), "'>", title(id), "</path>\n");
    }
    return text + "</g>\n";
  }

  std::string boldGroup(std::string_view name, std::string_view colour,
                        const std::string& paths) const {
    return concat("<g class='", name, "' fill='none' stroke='", colour, "' stroke-width='",
                  Canvas::number(2.5 / scale()), "'>\n", paths, "</g>\n");
  }

  std::string criticalPath(const TimingPath& path) const {
    std::string paths;
    for (size_t i = 1; i < path.stages.size(); ++i) {
      const BlockId driver = path.stages[i - 1].block;
      paths += concat("<path d='", pathOf(map_.connection(driver, path.stages[i].block)), "'>",
                      title(driver), "</path>\n");
    }
    return boldGroup("critical", kCritical.colour, paths);
  }

  std::string legend(double y) const {
    constexpr double kLetter = 7;
    constexpr double kSwatch = 18;
    std::vector<Paint> paints{kLut, kFlipFlop, kPad};
    if (graph_.chains().size() > 0) paints.push_back(kAdder);
    if (!graph_.hardGroups().empty()) paints.push_back(kHard);
    if (design_.routing) paints.push_back(kCritical);
    std::string text;
    double x = Canvas::kMargin;
    for (const auto& [name, colour] : paints) {
      text += concat("<rect x='", x, "' y='", Canvas::number(y - 11),
                     "' width='12' height='12' rx='2' fill='", colour, "'/>",
                     svgText(x + kSwatch, y, "#555", name));
      x += 2.5 * kSwatch + kLetter * static_cast<double>(name.size());
    }
    return text;
  }

  const Design& design_;
  const IdVector<BlockId, BlockLabel> labels_ = labelBlocks(design_, design_.packing->graph);
  const Floorplan& plan_;
  const BlockGraph& graph_;
  ChipMap map_;
  double tile_;  // in pixels
};

}  // namespace

std::string fabricPicture(const Design& design, BlockId marked) {
  return FabricPicture(design).draw(marked);
}

}  // namespace fabc
