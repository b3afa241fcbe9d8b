#include "passes/place/min_cut.h"

#include <algorithm>
#include <cmath>

#include "compiler/support/random.h"
#include "passes/partition/partition.h"
#include "passes/place/pad_ring.h"
#include "passes/place/seats.h"
#include "passes/place/timing_weights.h"

namespace fabc::place {
namespace {

using VertexId = Hypergraph::VertexId;

/// The first sweep knows no pads and no delays. Each later one learns them from the last.
constexpr int kSweeps = 4;
constexpr float kTimingMemory = 0.5F;
/// Weights are whole numbers. This is that of a tile of wire.
constexpr float kWireWeight = 16;
constexpr int64_t kRegionPull = 1000;

/// Some logic tiles, and the clusters that are to go there.
struct Bin {
  std::vector<Point> tiles;
  std::vector<ClusterId> clusters;
};

struct CutLine {
  bool alongX = true;
  float at = 0;
  /// A terminal this near to the line is as close to one half as to the other.
  float margin = 0;

  int32_t sideOf(Position position) const {
    const float offset = (alongX ? position.x : position.y) - at;
    if (std::abs(offset) < margin) return kAnyPart;
    return offset < 0 ? 0 : 1;
  }
};

Position centreOf(Point tile) { return {static_cast<float>(tile.x), static_cast<float>(tile.y)}; }

Position centreOf(std::span<const Point> tiles) {
  Position sum;
  for (const Point tile : tiles) sum = {sum.x + centreOf(tile).x, sum.y + centreOf(tile).y};
  return {sum.x / static_cast<float>(tiles.size()), sum.y / static_cast<float>(tiles.size())};
}

/// Across the middle of the longer side.
CutLine cutLineOf(std::span<const Point> tiles) {
  const auto [left, right] = std::ranges::minmax(tiles, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(tiles, {}, &Point::y);
  const bool alongX = right.x - left.x >= top.y - bottom.y;
  const int low = alongX ? left.x : bottom.y;
  const int high = alongX ? right.x : top.y;
  const int lastBelow = (low + high) / 2;
  return {alongX, static_cast<float>(lastBelow) + 0.5F, static_cast<float>(high - low + 1) / 8};
}

class MinCutPlacer {
 public:
  MinCutPlacer(const PlacementProblem& problem, const Packing& packing, const Context& context)
      : problem_(problem),
        graph_(problem.graph),
        packing_(packing),
        pool_(context.pool),
        random_(context.seed),
        fences_(problem.netlist, graph_, problem.floorplan),
        timing_(problem),
        positions_(graph_.size()),
        vertexOf_(graph_.size()) {
    for (const Site& site : problem.floorplan.sites) {
      if (site.type == kClusterSites) everything_.tiles.push_back(site.tile);
    }
    for (const ClusterId cluster : packing.clusters.ids()) everything_.clusters.push_back(cluster);
    // In the middle, a pad pulls to neither side of the first cuts.
    for (const BlockId block : graph_.blocks()) {
      const bool pinned = graph_[block].isPad() && fences_.binds(block);
      positions_[block] =
          pinned ? centreOf(fences_.nearest(block, {})) : centreOf(everything_.tiles);
    }
    gatherNets();
  }

  /// Returns the score of the placement, where lower is better.
  double sweep() {
    // Breadth first, so that each cut sees its neighbours as finely placed as itself.
    for (std::vector<Bin> bins{everything_}; !bins.empty();) {
      std::vector<Bin> next;
      for (const Bin& bin : bins) {
        if (bin.clusters.empty() || bin.tiles.size() == 1) continue;
        for (Bin& half : split(bin)) next.push_back(std::move(half));
      }
      bins = std::move(next);
    }
    placePads();
    placeHardGroups();
    IdVector<BlockId, Point> tiles;
    for (const Position position : positions_) tiles.add(nearestTile(position, problem_.floorplan));
    const float wire = wirelength();
    timing_.update(tiles, wire, kTimingMemory);
    gatherNets();
    return timing_.score(wire);
  }

  const FlatPlacement& positions() const { return positions_; }

 private:
  using NetId = Id<MinCutPlacer>;

  /// Each signal, and each critical connection once more by itself.
  void gatherNets() {
    nets_ = {};
    weights_ = {};
    const auto endNet = [&](float weight) {
      nets_.endList();
      weights_.add(std::lround(kWireWeight * weight));
    };
    for (const BlockId driver : graph_.blocks()) {
      nets_.push(driver);
      for (const ConnectionId connection : graph_.fanout(driver))
        nets_.push(graph_[connection].sink);
      endNet(1);
    }
    timing_.forEachSignificant([&](Connection connection, float weight) {
      nets_.push(connection.driver);
      nets_.push(connection.sink);
      endNet(weight * problem_.delays.delayPerTile());
    });
    netsOf_ = IdLists<BlockId, NetId>::gather(graph_.size(), [&](auto emit) {
      for (const NetId net : nets_.ids()) {
        for (const BlockId block : nets_[net]) emit(block, net);
      }
    });
  }

  float wirelength() const {
    float total = 0;
    for (const BlockId driver : graph_.blocks()) {
      for (const auto axis : {&Position::x, &Position::y}) {
        const auto along = [&](BlockId block) { return positions_[block].*axis; };
        const auto [low, high] = std::ranges::minmax(nets_[NetId(driver.index())], {}, along);
        total += along(high) - along(low);
      }
    }
    return total;
  }

  void placePads() {
    const PadRing ring(problem_.floorplan);
    std::vector<Point> tiles = ring.assign(padWishes(graph_, positions_));
    ring.obeyPins(tiles, graph_, fences_);
    for (size_t i = 0; i < tiles.size(); ++i) positions_[graph_.pads()[i]] = centreOf(tiles[i]);
  }

  /// Each goes amid the blocks that it is connected to.
  void placeHardGroups() {
    FlatPlacement wishes = positions_;
    for (const HardGroup& group : graph_.hardGroups())
      wishes[group.blocks[0]] = amidNeighbours(graph_, group.blocks, positions_);
    const std::vector<Point> tiles = seatHardGroups(graph_, problem_.floorplan, wishes, fences_);
    for (size_t i = 0; const HardGroup& group : graph_.hardGroups()) {
      for (const BlockId block : group.blocks) positions_[block] = centreOf(tiles[i]);
      ++i;
    }
  }

  /// Vertices 0 and 1 weigh nothing, and stand for all that lies outside the bin on each side.
  Hypergraph hypergraphOf(const Bin& bin, CutLine line, const std::array<Bin, 2>& halves) {
    Hypergraph result{.vertexWeights = IdVector<VertexId, int64_t>(2, 0)};
    const auto addNet = [&](std::vector<VertexId> pins, int64_t weight) {
      std::sort(pins.begin(), pins.end());
      pins.erase(std::unique(pins.begin(), pins.end()), pins.end());
      if (pins.size() < 2 || pins[1] == VertexId(1)) return;  // never cut, or always
      for (const VertexId pin : pins) result.pins.push(pin);
      result.pins.endList();
      result.netWeights.add(weight);
    };
    std::vector<NetId> nets;
    for (const ClusterId cluster : bin.clusters) {
      const VertexId vertex = result.vertexWeights.add(1);
      for (const BlockId member : packing_.clusters[cluster]) {
        vertexOf_[member] = vertex;
        nets.insert(nets.end(), netsOf_[member].begin(), netsOf_[member].end());
        for (const int side : {0, 1}) {
          if (allows(member, halves[side])) continue;
          addNet({VertexId(1 - side), vertex}, kRegionPull);
        }
      }
    }
    std::sort(nets.begin(), nets.end());
    nets.erase(std::unique(nets.begin(), nets.end()), nets.end());
    for (const NetId net : nets) addNet(pinsOf(net, line), weights_[net]);
    return result;
  }

  bool allows(BlockId element, const Bin& bin) const {
    return std::ranges::any_of(bin.tiles,
                               [&](Point tile) { return fences_.allows(element, tile); });
  }

  std::vector<VertexId> pinsOf(NetId net, CutLine line) const {
    std::vector<VertexId> pins;
    for (const BlockId block : nets_[net]) {
      if (vertexOf_[block].valid())
        pins.push_back(vertexOf_[block]);
      else if (const int32_t side = line.sideOf(positions_[block]); side != kAnyPart)
        pins.emplace_back(side);
    }
    return pins;
  }

  std::array<Bin, 2> split(const Bin& bin) {
    const CutLine line = cutLineOf(bin.tiles);
    std::array<Bin, 2> halves;
    for (const Point tile : bin.tiles)
      halves[CutLine{line.alongX, line.at}.sideOf(centreOf(tile))].tiles.push_back(tile);
    partition::PartitionProblem problem{
        .hypergraph = std::make_shared<const Hypergraph>(hypergraphOf(bin, line, halves)),
        .bounds = {{0, std::ssize(halves[0].tiles)}, {0, std::ssize(halves[1].tiles)}},
        .fixed = VertexParts(bin.clusters.size() + 2, kAnyPart),
        .effort = partition::PartitionEffort::Low};
    for (const int side : {0, 1}) problem.fixed[VertexId(side)] = side;
    const VertexParts sides =
        partition::partitionHypergraph(problem, {pool_, random_.next()}).partOf;

    const std::array centres{centreOf(halves[0].tiles), centreOf(halves[1].tiles)};
    for (const ClusterId cluster : bin.clusters) {
      const int32_t side = sides[vertexOf_[packing_.clusters[cluster][0]]];
      halves[side].clusters.push_back(cluster);
      for (const BlockId member : packing_.clusters[cluster]) {
        positions_[member] = centres[side];
        vertexOf_[member] = {};
      }
    }
    return halves;
  }

  const PlacementProblem& problem_;
  const BlockGraph& graph_;
  const Packing& packing_;
  ThreadPool& pool_;
  Random random_;
  Fences fences_;
  TimingWeights timing_;
  Bin everything_;
  FlatPlacement positions_;
  IdLists<NetId, BlockId> nets_;
  IdVector<NetId, int64_t> weights_;
  IdLists<BlockId, NetId> netsOf_;
  IdVector<BlockId, VertexId> vertexOf_;  // for the blocks of the bin that is being split
};

}  // namespace

FlatPlacement placeByMinCut(const PlacementProblem& problem, const Packing& packing,
                            const Context& context) {
  MinCutPlacer placer(problem, packing, context);
  FlatPlacement best;
  double bestScore = 0;
  for (int sweep = 1; sweep <= kSweeps; ++sweep) {
    context.progress(concat("min-cut placement, sweep ", sweep, " of ", kSweeps));
    const double score = placer.sweep();
    if (sweep > 1 && score >= bestScore) continue;
    best = placer.positions();
    bestScore = score;
  }
  return best;
}

}  // namespace fabc::place
