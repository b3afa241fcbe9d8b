#include "compiler/ir/check/tree_legality.h"

#include <llvm/ADT/IntEqClasses.h>

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <utility>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// A segment, seen along its own axis.
struct Stretch {
  int layer;
  int64_t level;
  int64_t low;
  int64_t high;
  const LayoutNet* net;

  bool operator<(const Stretch& other) const {
    return std::tie(layer, level, low) < std::tie(other.layer, other.level, other.low);
  }
};

/// The horizontal ones, and the vertical ones.
using Stretches = std::array<std::vector<Stretch>, 2>;
using Place = std::tuple<int64_t, int64_t, int>;

template <class... Parts>
void require(bool holds, const LayoutNet& net, const Parts&... fault) {
  if (!holds) fail(Code::Internal, {}, "net ", quote(net.name), ' ', fault...);
}

Place placeOf(Vertex at, int layer) { return {at.x, at.y, layer}; }

Stretches stretchesOf(const Layout& layout, const LayoutNet& net, const NetTree& tree) {
  Stretches stretches;
  uint64_t length = 0;
  for (const auto& [from, to, layer] : tree.segments) {
    require((from.x == to.x && from.y < to.y) || (from.y == to.y && from.x < to.x), net,
            "has a segment that is slanted, reversed or empty");
    require(layer >= 0 && layer < layout.layers, net, "uses a layer that there is not");
    const Stretch stretch = from.x == to.x ? Stretch{layer, from.x, from.y, to.y, &net}
                                           : Stretch{layer, from.y, from.x, to.x, &net};
    stretches[from.x == to.x ? 1 : 0].push_back(stretch);
    length += static_cast<uint64_t>(stretch.high) - static_cast<uint64_t>(stretch.low);
  }
  require(std::cmp_equal(length, tree.length), net, "is ", length, " long, and not ", tree.length);
  for (std::vector<Stretch>& parallel : stretches) {
    std::sort(parallel.begin(), parallel.end());
    for (size_t i = 1; i < parallel.size(); ++i) {
      const Stretch& before = parallel[i - 1];
      require(before.layer != parallel[i].layer || before.level != parallel[i].level ||
                  before.high < parallel[i].low,
              net, "has segments that overlap or continue each other");
    }
  }
  return stretches;
}

/// Finds what touches what from the geometry alone. Its parts are the stretches, and the terminals
/// and via ends that lie on none.
class Connections {
 public:
  Connections(const LayoutNet& net, const Stretches& stretches) : net_(net), stretches_(stretches) {
    classes_.grow(parts_);
    joinCrossings();
  }

  void check(const NetTree& tree) {
    for (const TreeVia& via : tree.vias) join(hold(via.at, via.layer), hold(via.at, via.layer + 1));
    // The origins count as one, so wire between two of them closes a cycle.
    const unsigned home = hold(net_.origins[0].at, net_.origins[0].layer);
    std::set<Place> origins{placeOf(net_.origins[0].at, net_.origins[0].layer)};
    for (const Terminal2D& origin : net_.origins) {
      if (origins.insert(placeOf(origin.at, origin.layer)).second)
        join(home, hold(origin.at, origin.layer));
    }
    for (const Terminal2D& target : net_.targets) hold(target.at, target.layer);
    require(joins_ + 1 == parts_, net_, "is not connected");
    checkEnds(tree);
  }

 private:
  /// The index of the stretch of that axis which holds the point, or -1.
  ptrdiff_t find(int axis, Vertex at, int layer) const {
    const std::vector<Stretch>& parallel = stretches_[axis];
    const Stretch key = axis == 0 ? Stretch{layer, at.y, at.x} : Stretch{layer, at.x, at.y};
    const ptrdiff_t index =
        std::upper_bound(parallel.begin(), parallel.end(), key) - parallel.begin() - 1;
    const bool holds = index >= 0 && parallel[index].layer == layer &&
                       parallel[index].level == key.level && parallel[index].high >= key.low;
    return holds ? index : -1;
  }

  /// The part at a terminal or a via's end.
  unsigned hold(Vertex at, int layer) {
    const auto [entry, isNew] = held_.try_emplace(placeOf(at, layer));
    if (!isNew) return entry->second;
    if (const ptrdiff_t row = find(0, at, layer); row >= 0) return entry->second = row;
    if (const ptrdiff_t column = find(1, at, layer); column >= 0)
      return entry->second = stretches_[0].size() + column;
    classes_.grow(++parts_);
    return entry->second = parts_ - 1;
  }

  void join(unsigned a, unsigned b) {
    require(classes_.findLeader(a) != classes_.findLeader(b), net_, "has a cycle");
    classes_.join(a, b);
    ++joins_;
  }

  void joinCrossings() {
    enum Event : uint8_t { Open, Cross, Close };
    const auto& [rows, columns] = stretches_;
    std::vector<std::tuple<int, int64_t, Event, unsigned>> events;
    for (unsigned i = 0; i < rows.size(); ++i) {
      events.emplace_back(rows[i].layer, rows[i].low, Open, i);
      events.emplace_back(rows[i].layer, rows[i].high, Close, i);
    }
    for (unsigned i = 0; i < columns.size(); ++i)
      events.emplace_back(columns[i].layer, columns[i].level, Cross, i);
    std::sort(events.begin(), events.end());
    std::map<int64_t, unsigned> open;
    for (const auto& [layer, x, event, index] : events) {
      if (event == Open) open[rows[index].level] = index;
      if (event == Close) open.erase(rows[index].level);
      if (event != Cross) continue;
      for (auto row = open.lower_bound(columns[index].low);
           row != open.end() && row->first <= columns[index].high; ++row)
        join(row->second, rows.size() + index);
    }
  }

  void checkEnds(const NetTree& tree) const {
    std::set<Place> ends;
    int64_t bends = 0;
    for (const auto& [from, to, layer] : tree.segments) {
      for (const Vertex end : {from, to}) {
        require(
            held_.contains(placeOf(end, layer)) || find(from.x == to.x ? 0 : 1, end, layer) >= 0,
            net_, "has a loose end at (", end.x, ", ", end.y, ')');
        bends += ends.insert(placeOf(end, layer)).second ? 0 : 1;
      }
    }
    require(bends == tree.bends, net_, "has ", counted(bends, "bend"), ", and not ", tree.bends);
  }

  const LayoutNet& net_;
  const Stretches& stretches_;
  unsigned parts_ = stretches_[0].size() + stretches_[1].size();
  unsigned joins_ = 0;
  llvm::IntEqClasses classes_;
  std::map<Place, unsigned> held_;
};

/// Whether a horizontal stretch has a point in common with the outline.
bool touchesOutline(const Stretch& stretch, const std::vector<Vertex>& corners) {
  for (size_t i = 0; i < corners.size(); ++i) {
    const Vertex a = corners[i];
    const Vertex b = corners[(i + 1) % corners.size()];
    if (std::min(a.y, b.y) <= stretch.level && stretch.level <= std::max(a.y, b.y) &&
        std::min(a.x, b.x) <= stretch.high && stretch.low <= std::max(a.x, b.x))
      return true;
  }
  return false;
}

/// Whether some piece of a horizontal stretch has the polygon both just above it and just below.
bool entersInterior(const Stretch& stretch, const std::vector<Vertex>& corners) {
  constexpr int kAbove = 1;
  constexpr int kBelow = 2;
  std::vector<std::pair<int64_t, int>> crossings;
  for (size_t i = 0; i < corners.size(); ++i) {
    const auto [low, high] = std::minmax(corners[i].y, corners[(i + 1) % corners.size()].y);
    if (low <= stretch.level && stretch.level < high) crossings.emplace_back(corners[i].x, kAbove);
    if (low < stretch.level && stretch.level <= high) crossings.emplace_back(corners[i].x, kBelow);
  }
  std::sort(crossings.begin(), crossings.end());
  int inside = 0;
  for (size_t i = 0; i + 1 < crossings.size(); ++i) {
    inside ^= crossings[i].second;
    const int64_t from = std::max(crossings[i].first, stretch.low);
    const int64_t to = std::min(crossings[i + 1].first, stretch.high);
    if (inside == (kAbove | kBelow) && from < to) return true;
  }
  return false;
}

/// Vertical stretches are judged against the obstacles' mirror images.
void checkObstacles(const Layout& layout, std::vector<Stretch> parallel, bool mirrored) {
  std::ranges::sort(parallel, {}, &Stretch::level);
  for (size_t i = 0; i < layout.obstacles.size(); ++i) {
    Shape shape{.corners = layout.obstacles[i].corners};
    for (Vertex& corner : shape.corners) corner = mirrored ? Vertex{corner.y, corner.x} : corner;
    const auto [low, high] = shape.bounds();
    for (auto stretch = std::ranges::lower_bound(parallel, low.y, {}, &Stretch::level);
         stretch != parallel.end() && stretch->level <= high.y; ++stretch) {
      if (stretch->high < low.x || stretch->low > high.x || !layout.blocks(i, stretch->layer))
        continue;
      const bool enters =
          layout.isGrid() ? touchesOutline(*stretch, shape.corners) ||
                                shape.sideOf({stretch->low, stretch->level}) == Shape::Side::Inside
                          : entersInterior(*stretch, shape.corners);
      require(!enters, *stretch->net, "enters obstacle ", quote(layout.obstacles[i].name));
    }
  }
}

void checkCells(const Layout& layout, const LayoutTrees& trees) {
  std::vector<std::pair<int64_t, const LayoutNet*>> owners;
  for (size_t i = 0; i < layout.nets.size(); ++i) {
    const LayoutNet& net = layout.nets[i];
    const auto take = [&](int64_t x, int64_t y, int layer) {
      require(x >= 0 && x < layout.size.x && y >= 0 && y < layout.size.y, net, "leaves the grid");
      owners.emplace_back((layer * layout.size.y + y) * layout.size.x + x, &net);
    };
    for (const auto& [at, loc, layer] : net.terminals()) take(at.x, at.y, layer);
    for (const auto& [at, layer] : trees.nets[i].vias) {
      take(at.x, at.y, layer);
      take(at.x, at.y, layer + 1);
    }
    for (const auto& [from, to, layer] : trees.nets[i].segments) {
      for (int64_t x = from.x; x <= to.x; ++x) {
        for (int64_t y = from.y; y <= to.y; ++y) take(x, y, layer);
      }
    }
  }
  std::sort(owners.begin(), owners.end());
  for (size_t i = 1; i < owners.size(); ++i) {
    if (owners[i - 1].first != owners[i].first) continue;
    require(owners[i - 1].second == owners[i].second, *owners[i].second, "shares a cell with net ",
            quote(owners[i - 1].second->name));
  }
}

}  // namespace

void checkTrees(const Layout& layout, const LayoutTrees& trees) {
  if (trees.nets.size() != layout.nets.size())
    fail(Code::Internal, {}, "there is not one tree for each net");
  Stretches all;
  for (size_t i = 0; i < layout.nets.size(); ++i) {
    const LayoutNet& net = layout.nets[i];
    require(!net.origins.empty(), net, "has no origin");
    const Stretches stretches = stretchesOf(layout, net, trees.nets[i]);
    for (const auto& [at, layer] : trees.nets[i].vias) {
      require(layer >= 0 && layer < layout.layers - 1, net, "has a via to no layer");
      for (const int end : {layer, layer + 1}) all[0].push_back({end, at.y, at.x, at.x, &net});
    }
    Connections(net, stretches).check(trees.nets[i]);
    for (const int axis : {0, 1})
      all[axis].insert(all[axis].end(), stretches[axis].begin(), stretches[axis].end());
  }
  for (const int axis : {0, 1}) checkObstacles(layout, std::move(all[axis]), axis == 1);
  if (layout.isGrid()) checkCells(layout, trees);
}

}  // namespace fabc
