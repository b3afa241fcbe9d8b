#include "passes/route/grid/grid_negotiation.h"

#include <algorithm>
#include <numeric>

#include "compiler/geometry/plane_geometry.h"
#include "compiler/support/diagnostics.h"
#include "compiler/support/random.h"
#include "passes/maze/maze.h"
#include "passes/route/grid/grid_router.h"
#include "passes/route/schedule.h"

namespace fabc::route {
namespace {

/// The way round a rival is about as long as the rival, or takes vias. A unit of congestion costs
/// this share of that, so that the rounds needed do not grow with the grid.
constexpr float kShareOfDetour = 0.125F;
constexpr size_t kMostNamed = 5;

float priceOfRival(const Layout& layout) {
  int64_t spans = 0;
  for (const LayoutNet& net : layout.nets) {
    PlaneBox box;
    for (const Terminal2D& terminal : net.terminals()) box.add(terminal.at);
    spans += box.halfPerimeter();
  }
  const int64_t detour = spans / std::max<int64_t>(std::ssize(layout.nets), 1) +
                         (layout.layers > 1 ? 2 * layout.viaCost : 0);
  return std::max(1.0F, kShareOfDetour * static_cast<float>(detour));
}

class GridNegotiation {
 public:
  GridNegotiation(const Layout& layout, const RouteOptions& options, const Context& context)
      : layout_(layout),
        context_(context),
        grid_(layout),
        router_(grid_, priceOfRival(layout)),
        schedule_(options.iterations, static_cast<float>(grid_.size())),
        paths_(layout.nets.size()) {}

  GridRouting run(GridRouting* unsettled) {
    std::vector<size_t> order(paths_.size());
    std::iota(order.begin(), order.end(), 0);
    Random random(context_.seed);
    GridRouting routing;
    std::vector<GridCell> overused;
    do {
      if (schedule_.wantsNewOrder()) random.shuffle(order);
      for (const size_t net : order) {
        if (schedule_.rounds() == 0 || !sharedCells(net).empty())
          router_.reroute(layout_.nets[net], paths_[net], schedule_.sharing());
      }
      overused = chargeOveruse();
      routing.overusedByRound.push_back(std::ssize(overused));
      context_.progress(
          concat("round ", schedule_.rounds() + 1, ", ", overused.size(), " overused"));
    } while (schedule_.endRound(overused.size()));
    routing.iterations = schedule_.rounds();
    for (const std::vector<CellPath>& paths : paths_)
      routing.trees.nets.push_back(grid_.treeOf(paths));
    if (overused.empty()) return routing;
    if (unsettled != nullptr) *unsettled = std::move(routing);
    failToSettle(overused.size());
  }

 private:
  std::vector<GridCell> sharedCells(size_t net) const {
    std::vector<GridCell> shared;
    for (const CellPath& path : paths_[net]) {
      std::copy_if(path.begin(), path.end() - 1, std::back_inserter(shared),
                   [&](GridCell cell) { return router_.occupancy(cell) > 1; });
    }
    return shared;
  }

  std::vector<GridCell> chargeOveruse() {
    std::vector<GridCell> overused;
    for (size_t net = 0; net < paths_.size(); ++net)
      std::ranges::copy(sharedCells(net), std::back_inserter(overused));
    std::sort(overused.begin(), overused.end());
    overused.erase(std::unique(overused.begin(), overused.end()), overused.end());
    for (const GridCell cell : overused) {
      router_.addHistory(
          cell, schedule_.historyCharge() * static_cast<float>(router_.occupancy(cell) - 1));
    }
    return overused;
  }

  [[noreturn]] void failToSettle(size_t overused) const {
    Diagnostic error(Code::Unroutable, layout_.loc, "grid ", quote(layout_.name),
                     " cannot be routed: nets still share ", counted(overused, "cell"), " after ",
                     counted(schedule_.rounds(), "round"));
    for (size_t net = 0; net < paths_.size() && error.notes.size() < kMostNamed; ++net) {
      const std::vector<GridCell> shared = sharedCells(net);
      if (shared.empty()) continue;
      error.note(
          layout_.nets[net].loc, "net ", quote(layout_.nets[net].name), " is on ", shared.size(),
          " of them, as at ",
          layout_.placeOf({.at = grid_.placeOf(shared[0]), .layer = grid_.layerOf(shared[0])}));
    }
    error
        .note({}, "nets can cross only on different layers; try `layers = ", layout_.layers + 1,
              '`')
        .raise();
  }

  const Layout& layout_;
  const Context& context_;
  CellGrid grid_;
  GridRouter router_;
  Schedule schedule_;
  std::vector<std::vector<CellPath>> paths_;  // by net
};

}  // namespace

GridRouting routeGrid(const Layout& grid, const RouteOptions& options, const Context& context,
                      GridRouting* unsettled) {
  GridRouting routing = GridNegotiation(grid, options, context).run(unsettled);
  // History has pushed nets round cells that no one has taken in the end.
  maze::tightenTrees(grid, routing.trees);
  return routing;
}

}  // namespace fabc::route
