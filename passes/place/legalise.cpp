#include "passes/place/legalise.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/support/diagnostics.h"

namespace fabc::place {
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

/// Matches bound clusters to tiles. One that finds its tiles all taken pushes others on.
class BoundMatcher {
 public:
  BoundMatcher(const Floorplan& floorplan, const Packing& packing, const Fences& fences,
               std::span<const Point> tiles)
      : floorplan_(floorplan),
        packing_(packing),
        fences_(fences),
        tiles_(tiles),
        owners_(tiles.size()) {}

  bool binds(ClusterId cluster) const {
    return llvm::any_of(packing_.clusters[cluster],
                        [&](BlockId member) { return fences_.binds(member); });
  }
  ClusterId ownerOf(size_t tile) const { return owners_[tile]; }

  void seat(ClusterId cluster, std::span<const Position> wishes) {
    // Breadth-first over clusters that would give up a tile, until one has a free tile to go to.
    struct Step {
      ClusterId cluster;
      size_t tile;  // that it gives up
      size_t previous;
    };
    std::vector<Step> steps{{cluster, 0, 0}};
    std::vector<bool> seen(tiles_.size(), false);
    for (size_t i = 0; i < steps.size(); ++i) {
      const Point wish = nearestTile(wishes[steps[i].cluster.index()], floorplan_);
      std::optional<size_t> free;
      for (size_t tile = 0; tile < tiles_.size(); ++tile) {
        if (seen[tile] || !allows(steps[i].cluster, tiles_[tile])) continue;
        seen[tile] = true;
        if (owners_[tile].valid())
          steps.push_back({owners_[tile], tile, i});
        else if (!free || distance(tiles_[tile], wish) < distance(tiles_[*free], wish))
          free = tile;
      }
      if (!free) continue;
      owners_[*free] = steps[i].cluster;
      for (; i > 0; i = steps[i].previous)
        owners_[steps[i].tile] = steps[steps[i].previous].cluster;
      return;
    }
    const BlockId member =
        *llvm::find_if(packing_.clusters[cluster], [&](BlockId m) { return fences_.binds(m); });
    fail(Code::DoesNotFit, fences_.ruleLoc(member),
         "the cells do not fit their region: they need at least ", counted(steps.size(), "cluster"),
         ", and it has room for ", steps.size() - 1);
  }

 private:
  bool allows(ClusterId cluster, Point tile) const {
    return llvm::all_of(packing_.clusters[cluster],
                        [&](BlockId member) { return fences_.allows(member, tile); });
  }

  const Floorplan& floorplan_;
  const Packing& packing_;
  const Fences& fences_;
  std::span<const Point> tiles_;
  std::vector<ClusterId> owners_;
};

}  // namespace

std::vector<Point> legaliseClusters(const Floorplan& floorplan, std::span<const Position> wishes,
                                    const Packing& packing, const Fences& fences) {
  std::vector<Point> tiles;
  for (const Site& site : floorplan.sites) {
    if (site.type == kClusterSites) tiles.push_back(site.tile);
  }
  BoundMatcher matcher(floorplan, packing, fences, tiles);
  std::vector<size_t> unbound;
  for (const ClusterId cluster : packing.clusters.ids()) {
    if (matcher.binds(cluster))
      matcher.seat(cluster, wishes);
    else
      unbound.push_back(cluster.index());
  }
  std::vector<Point> placed(wishes.size());
  std::vector<Point> free;
  for (size_t tile = 0; tile < tiles.size(); ++tile) {
    if (matcher.ownerOf(tile).valid())
      placed[matcher.ownerOf(tile).index()] = tiles[tile];
    else
      free.push_back(tiles[tile]);
  }
  bisect(free, unbound, wishes, placed);
  return placed;
}

}  // namespace fabc::place
