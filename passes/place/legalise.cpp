#include "passes/place/legalise.h"

#include <algorithm>
#include <numeric>

namespace fabc {
namespace {

/// Halves the tiles along their longer side. Clusters stay on their own side as far as it has room.
void bisect(std::span<Point> tiles, std::span<size_t> clusters, std::span<const Position> wishes,
            std::vector<Point>& placed) {
  if (clusters.empty()) return;
  if (tiles.size() == 1) {
    placed[clusters[0]] = tiles[0];
    return;
  }
  Point low = tiles[0];
  Point high = tiles[0];
  for (const Point tile : tiles) {
    low = {std::min(low.x, tile.x), std::min(low.y, tile.y)};
    high = {std::max(high.x, tile.x), std::max(high.y, tile.y)};
  }
  const bool alongX = high.x - low.x >= high.y - low.y;
  const int cut = alongX ? (low.x + high.x) / 2 : (low.y + high.y) / 2;
  const auto key = [&](size_t cluster) {
    return std::pair(alongX ? wishes[cluster].x : wishes[cluster].y, cluster);
  };
  const ptrdiff_t room = std::partition(tiles.begin(), tiles.end(),
                                        [&](Point t) { return (alongX ? t.x : t.y) <= cut; }) -
                         tiles.begin();
  const ptrdiff_t wanting = std::count_if(clusters.begin(), clusters.end(), [&](size_t c) {
    return key(c).first < static_cast<float>(cut) + 0.5F;
  });
  const ptrdiff_t taken =
      std::clamp(wanting, std::ssize(clusters) - (std::ssize(tiles) - room), room);
  std::nth_element(clusters.begin(), clusters.begin() + taken, clusters.end(),
                   [&](size_t a, size_t b) { return key(a) < key(b); });
  bisect(tiles.first(room), clusters.first(taken), wishes, placed);
  bisect(tiles.subspan(room), clusters.subspan(taken), wishes, placed);
}

}  // namespace

std::vector<Point> legaliseClusters(const Floorplan& floorplan, std::span<const Position> wishes) {
  std::vector<Point> tiles;
  for (const Site& site : floorplan.sites) {
    if (site.kind == SiteKind::Cluster) tiles.push_back(site.tile);
  }
  std::vector<size_t> clusters(wishes.size());
  std::iota(clusters.begin(), clusters.end(), 0);
  std::vector<Point> placed(wishes.size());
  bisect(tiles, clusters, wishes, placed);
  return placed;
}

}  // namespace fabc
