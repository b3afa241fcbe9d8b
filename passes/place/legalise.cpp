#include "passes/place/legalise.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/support/diagnostics.h"
#include "compiler/support/graph/graph.h"
#include "passes/place/seats.h"

namespace fabc::place {
namespace {

uint64_t regionsOf(const Packing& packing, ClusterId cluster) {
  uint64_t regions = 0;
  for (const BlockId member : packing.clusters[cluster]) regions |= packing.graph[member].regions;
  return regions;
}

/// Matches bound clusters to tiles. Clusters with the same regions are a group, and tiles that are
/// open to the same groups are a zone, so a flow from groups to zones is small on any chip.
class BoundMatcher {
 public:
  BoundMatcher(const Floorplan& floorplan, const Packing& packing, std::span<const ClusterId> bound,
               const Fences& fences, std::span<const Point> tiles, std::span<const Position> wishes)
      : packing_(packing), fences_(fences), tiles_(tiles) {
    std::map<uint64_t, graph::Node> groups;
    for (const ClusterId cluster : bound) {
      const auto [group, isNew] = groups.emplace(regionsOf(packing, cluster), groups.size());
      if (isNew) groups_.push_back({cluster});
      ++groups_[group->second].size;
      bound_.emplace_back(cluster, group->second, nearestTile(wishes[cluster.index()], floorplan));
    }
    std::map<std::vector<bool>, graph::Node> zones;
    for (const Point tile : tiles) {
      std::vector<bool> open;
      for (const Group& group : groups_) open.push_back(allows(group.first, tile));
      zoneOf_.push_back(zones.emplace(open, zones.size()).first->second);
      room_.resize(zones.size());
      ++room_[zoneOf_.back()];
    }
    open_.assign(groups_.size(), std::vector<int64_t>(zones.size()));
    for (const auto& [open, zone] : zones) {
      for (size_t group = 0; group < open.size(); ++group)
        open_[group][zone] = open[group] ? room_[zone] : 0;
    }
  }

  /// The cluster on each tile, if any.
  std::vector<ClusterId> match() const {
    Quotas left = open_;
    std::vector<ClusterId> owners = seat(left);
    if (llvm::count_if(owners, std::mem_fn(&ClusterId::valid)) == std::ssize(bound_)) return owners;
    left = shareOut(left);
    return seat(left);
  }

 private:
  struct Group {
    ClusterId first;
    int64_t size = 0;
  };
  using Quotas = std::vector<std::vector<int64_t>>;  // of tiles, by group and zone

  bool allows(ClusterId cluster, Point tile) const {
    return llvm::all_of(packing_.clusters[cluster],
                        [&](BlockId member) { return fences_.allows(member, tile); });
  }

  /// Each cluster in turn takes the nearest free tile that its group has a quota for, if any.
  std::vector<ClusterId> seat(Quotas& left) const {
    std::vector<ClusterId> owners(tiles_.size());
    for (const auto& [cluster, group, wish] : bound_) {
      std::optional<size_t> best;
      for (size_t tile = 0; tile < tiles_.size(); ++tile) {
        if (owners[tile].valid() || left[group][zoneOf_[tile]] == 0) continue;
        if (!best || distance(tiles_[tile], wish) < distance(tiles_[*best], wish)) best = tile;
      }
      if (!best) continue;
      owners[*best] = cluster;
      --left[group][zoneOf_[*best]];
    }
    return owners;
  }

  /// Quotas that seat every cluster, and move the fewest from the zones that a first try gave them.
  Quotas shareOut(const Quotas& left) const {
    const size_t groups = groups_.size();
    const graph::Node source = groups + room_.size();
    const graph::Node sink = source + 1;
    std::vector<graph::Pipe> pipes;
    for (graph::Node group = 0; group < groups; ++group)
      pipes.push_back({{source, group}, groups_[group].size});
    for (graph::Node zone = 0; zone < room_.size(); ++zone) {
      pipes.push_back({{groups + zone, sink}, room_[zone]});
      for (graph::Node group = 0; group < groups; ++group) {
        if (open_[group][zone] == 0) continue;
        pipes.push_back({{group, groups + zone}, room_[zone] - left[group][zone], 0});
        pipes.push_back({{group, groups + zone}, room_[zone], 1});
      }
    }
    const std::vector<int64_t> flows = graph::cheapestFlow(sink + 1, pipes, source, sink);
    Quotas quotas(groups, std::vector<int64_t>(room_.size()));
    for (size_t i = groups; i < pipes.size(); ++i) {
      const auto [from, to] = pipes[i].arc;
      if (from < groups) quotas[from][to - groups] += flows[i];
    }
    for (graph::Node group = 0; group < groups; ++group) {
      if (flows[group] < groups_[group].size) failToFit(group, quotas);
    }
    return quotas;
  }

  /// The room is in the group's zones, in those of the groups that fill them, and so on.
  [[noreturn]] void failToFit(graph::Node crowded, const Quotas& quotas) const {
    const size_t groups = groups_.size();
    std::vector<graph::Arc> arcs;
    for (graph::Node group = 0; group < groups; ++group) {
      for (graph::Node zone = 0; zone < room_.size(); ++zone) {
        if (open_[group][zone] > 0) arcs.emplace_back(group, groups + zone);
        if (quotas[group][zone] > 0) arcs.emplace_back(groups + zone, group);
      }
    }
    int64_t room = 0;
    for (const graph::Node node :
         graph::breadthFirst({groups + room_.size(), arcs}, std::array{crowded}).reached)
      room += node < groups ? 0 : room_[node - groups];
    const BlockId member = *llvm::find_if(packing_.clusters[groups_[crowded].first],
                                          [&](BlockId m) { return fences_.binds(m); });
    fail(Code::DoesNotFit, fences_.ruleLoc(member),
         "the cells do not fit their region: they need at least ", counted(room + 1, "cluster"),
         ", and it has room for ", room);
  }

  const Packing& packing_;
  const Fences& fences_;
  std::span<const Point> tiles_;
  std::vector<Group> groups_;
  std::vector<std::tuple<ClusterId, graph::Node, Point>> bound_;  // with their groups and wishes
  std::vector<graph::Node> zoneOf_;                               // by tile
  std::vector<int64_t> room_;                                     // by zone
  Quotas open_;
};

}  // namespace

/// What has the least choice goes first: bound stacks, bound clusters, other stacks, and the rest.
std::vector<Point> legaliseClusters(const Floorplan& floorplan, std::span<const Position> wishes,
                                    const Packing& packing, const Fences& fences) {
  std::vector<bool> isTaken(floorplan.tileCount(), false);
  const auto freeTiles = [&] {
    std::vector<Point> tiles;
    for (const Site& site : floorplan.sites) {
      if (site.type == kClusterSites && !isTaken[floorplan.tileIndex(site.tile)])
        tiles.push_back(site.tile);
    }
    return tiles;
  };
  const auto isBound = [&](ClusterId cluster) { return regionsOf(packing, cluster) != 0; };
  std::array<std::vector<Stack>, 2> stacks;
  IdVector<ClusterId, bool> isStacked(packing.clusters.size(), false);
  for (Stack& stack : stacksOf(packing)) {
    for (const ClusterId cluster : stack) isStacked[cluster] = true;
    stacks[llvm::any_of(stack, isBound) ? 0 : 1].push_back(std::move(stack));
  }
  std::vector<ClusterId> bound;
  std::vector<size_t> unbound;
  for (const ClusterId cluster : packing.clusters.ids()) {
    if (isStacked[cluster]) continue;
    isBound(cluster) ? bound.push_back(cluster) : unbound.push_back(cluster.index());
  }

  std::vector<Point> placed(wishes.size());
  seatStacks(stacks[0], floorplan, packing, fences, wishes, isTaken, placed);
  std::vector<Point> tiles = freeTiles();
  const std::vector<ClusterId> owners =
      BoundMatcher(floorplan, packing, bound, fences, tiles, wishes).match();
  for (size_t tile = 0; tile < tiles.size(); ++tile) {
    if (!owners[tile].valid()) continue;
    placed[owners[tile].index()] = tiles[tile];
    isTaken[floorplan.tileIndex(tiles[tile])] = true;
  }
  seatStacks(stacks[1], floorplan, packing, fences, wishes, isTaken, placed);
  tiles = freeTiles();
  spreadOver(tiles, unbound, wishes, placed);
  return placed;
}

}  // namespace fabc::place
