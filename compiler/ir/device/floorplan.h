// The tiles and sites of a device: all that packing and placement need to know of it.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/support/id.h"

namespace fabc {

using SiteId = Id<struct SiteTag>;

struct Point {
  int16_t x = 0;
  int16_t y = 0;

  static Point at(int x, int y) { return {static_cast<int16_t>(x), static_cast<int16_t>(y)}; }
  bool operator==(const Point&) const = default;
};

inline int distance(Point a, Point b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

enum class SiteKind : uint8_t { Cluster, Pad };

struct Site {
  SiteKind kind = SiteKind::Cluster;
  Point tile;
};

struct Floorplan {
  int width = 0;  // in tiles, the I/O ring included
  int height = 0;
  Process process;
  /// Its crossbar's delays take in the base of the delay elements.
  ClusterType cluster;
  IoType io;
  int globalNetworks = 0;
  /// Tile by tile, row by row. The sites of one tile are of one kind.
  IdVector<SiteId, Site> sites;
  /// For each tile, its first site; then the number of sites.
  std::vector<uint32_t> firstSite;

  size_t tileCount() const { return static_cast<size_t>(width) * height; }
  size_t tileIndex(Point tile) const { return static_cast<size_t>(tile.y) * width + tile.x; }
  IdRange<SiteId> sitesAt(Point tile) const {
    return {firstSite[tileIndex(tile)], firstSite[tileIndex(tile) + 1]};
  }
  /// Among the sites of its tile.
  int rankOf(SiteId site) const {
    return static_cast<int>(site.index() - firstSite[tileIndex(sites[site].tile)]);
  }
  bool holds(Point tile, SiteKind kind) const {
    return sitesAt(tile).size() > 0 && sites[sitesAt(tile)[0]].kind == kind;
  }
  bool contains(Point tile) const {
    return tile.x >= 0 && tile.y >= 0 && tile.x < width && tile.y < height;
  }
  /// A tile of the core that an obstacle took.
  bool isHole(Point tile) const {
    return tile.x > 0 && tile.y > 0 && tile.x < width - 1 && tile.y < height - 1 &&
           sitesAt(tile).size() == 0;
  }
  size_t count(SiteKind kind) const {
    size_t total = 0;
    for (const Site& site : sites) total += site.kind == kind ? 1 : 0;
    return total;
  }
  CoreSize coreSize() const { return {width - 2, height - 2}; }
};

}  // namespace fabc
