#include "passes/place/pad_ring.h"

#include <algorithm>
#include <cmath>

namespace fabc::place {
namespace {

/// Integers that rise by at least one, as near as can be to the sorted `wishes`, within `[0, end)`.
/// Runs of wishes that crowd each other are pooled, and centred on their mean.
std::vector<int> spreadOnLine(std::span<const float> wishes, int end) {
  struct Run {
    double sum;  // of each wish less its index
    int count;
  };
  std::vector<Run> runs;
  for (size_t i = 0; i < wishes.size(); ++i) {
    Run run{wishes[i] - static_cast<double>(i), 1};
    for (; !runs.empty() && runs.back().sum * run.count > run.sum * runs.back().count;
         runs.pop_back()) {
      run = {run.sum + runs.back().sum, run.count + runs.back().count};
    }
    runs.push_back(run);
  }
  std::vector<int> places;
  for (const Run& run : runs) {
    const int shift =
        std::clamp(static_cast<int>(run.sum / run.count), 0, end - static_cast<int>(wishes.size()));
    for (int i = 0; i < run.count; ++i) places.push_back(shift + static_cast<int>(places.size()));
  }
  return places;
}

/// The middle of the emptiest quarter of a ring of `length`, where it can be cut with least harm.
int quietestPlace(std::span<const std::pair<float, size_t>> ranks, int length) {
  std::vector<int> crowd(length, 0);
  for (const auto& [rank, pad] : ranks) ++crowd[static_cast<int>(rank) % length];
  const int window = std::max(length / 4, 1);
  int inside = 0;
  std::pair<int, int> best{INT32_MAX, 0};
  for (int place = 0; place < length + window; ++place) {
    inside += crowd[place % length];
    if (place < window) continue;
    inside -= crowd[place - window];
    best = std::min(best, {inside, (place - window / 2) % length});
  }
  return best.second;
}

}  // namespace

PadRing::PadRing(const Floorplan& floorplan) : floorplan_(floorplan) {
  const int right = floorplan.width - 1;
  const int top = floorplan.height - 1;
  const auto visit = [&](Point tile) {
    if (floorplan.holds(tile, kPadSites)) tiles_.push_back(tile);
  };
  for (int x = 0; x < right; ++x) visit(Point::at(x, 0));
  for (int y = 0; y < top; ++y) visit(Point::at(right, y));
  for (int x = right; x > 0; --x) visit(Point::at(x, top));
  for (int y = top; y > 0; --y) visit(Point::at(0, y));
  nearest_ = nearestOf(tiles_, floorplan);
}

Point PadRing::tile(int place) const {
  const auto count = static_cast<int>(tiles_.size());
  return tiles_[(place % count + count) % count];
}

float PadRing::rankOf(Position wish) const {
  const int place = placeNear(nearestTile(wish, floorplan_));
  const Point here = tile(place);
  const Point behind = tile(place - 1);
  const Point ahead = tile(place + 1);
  const float along =
      ((wish.x - static_cast<float>(here.x)) * static_cast<float>(ahead.x - behind.x) +
       (wish.y - static_cast<float>(here.y)) * static_cast<float>(ahead.y - behind.y)) /
      2;
  return (static_cast<float>(place) + std::clamp(0.5F + along, 0.0F, 0.99F)) *
         static_cast<float>(floorplan_.io.pads);
}

std::vector<Point> PadRing::assign(std::span<const Position> wishes) const {
  const int length = static_cast<int>(tiles_.size()) * floorplan_.io.pads;
  std::vector<std::pair<float, size_t>> ranks;
  for (size_t pad = 0; pad < wishes.size(); ++pad) ranks.emplace_back(rankOf(wishes[pad]), pad);
  const int cut = quietestPlace(ranks, length);
  for (auto& [rank, pad] : ranks)
    rank += static_cast<float>(rank < static_cast<float>(cut) ? length - cut : -cut);
  std::sort(ranks.begin(), ranks.end());
  std::vector<float> line;
  line.reserve(ranks.size());
  for (const auto& [rank, pad] : ranks) line.push_back(rank);
  const std::vector<int> places = spreadOnLine(line, length);
  std::vector<Point> assigned(wishes.size());
  for (size_t i = 0; i < ranks.size(); ++i)
    assigned[ranks[i].second] = tile((places[i] + cut) / floorplan_.io.pads);
  return assigned;
}

void PadRing::obeyPins(std::span<Point> tiles, const BlockGraph& graph,
                       const Fences& fences) const {
  std::vector<int> room(size(), floorplan_.io.pads);
  const auto roomAt = [&](int place) -> int& { return room[placeNear(tile(place))]; };
  for (const bool pinned : {true, false}) {
    for (size_t i = 0; i < tiles.size(); ++i) {
      const BlockId pad = graph.pads()[i];
      if (fences.binds(pad) != pinned) continue;
      int place = placeNear(pinned ? fences.nearest(pad, tiles[i]) : tiles[i]);
      for (int step = 1; roomAt(place) == 0; ++step) place += step % 2 == 0 ? -step : step;
      --roomAt(place);
      tiles[i] = tile(place);
    }
  }
}

Position amidNeighbours(const BlockGraph& graph, IdRange<BlockId> blocks,
                        const FlatPlacement& positions) {
  Position sum;
  float count = 0;
  const auto add = [&](BlockId block) {
    sum = {sum.x + positions[block].x, sum.y + positions[block].y};
    count += 1;
  };
  for (const BlockId block : blocks) {
    for (const ConnectionId input : graph.inputs(block)) add(graph[input].driver);
    for (const ConnectionId output : graph.fanout(block)) add(graph[output].sink);
  }
  if (count == 0) add(blocks[0]);
  return {sum.x / count, sum.y / count};
}

std::vector<Position> padWishes(const BlockGraph& graph, const FlatPlacement& positions) {
  std::vector<Position> wishes;
  for (const BlockId pad : graph.pads())
    wishes.push_back(amidNeighbours(graph, {pad.index(), pad.index() + size_t{1}}, positions));
  return wishes;
}

}  // namespace fabc::place
