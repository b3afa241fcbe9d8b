#include "passes/maze/maze.h"

#include <algorithm>
#include <optional>

#include "compiler/support/diagnostics.h"
#include "passes/maze/wave.h"

namespace fabc::maze {
namespace {

/// A grid on which the terminals of every net, and the trees that are laid, are closed.
class Maze {
 public:
  explicit Maze(const Layout& layout) : grid_(layout), wave_(grid_) {
    for (const LayoutNet& net : layout.nets) wave_.close(grid_.cellsOf(net.terminals()));
  }

  void lay(const LayoutNet& net, const NetTree& tree) {
    wave_.close(grid_.cellsOf(net.terminals()));
    wave_.close(grid_.cellsOf(tree));
  }
  void lift(const NetTree& tree) { wave_.open(grid_.cellsOf(tree)); }

  /// Nothing if a target cannot be reached.
  std::optional<NetTree> grow(const LayoutNet& net) {
    start(net);
    std::vector<CellPath> paths;
    for (CellPath path; !(path = wave_.nextPath()).empty();)
      wave_.adopt(paths.emplace_back(std::move(path)));
    if (missedTarget(net) != nullptr) return std::nullopt;
    return grid_.treeOf(paths);
  }

  /// For the net that has just failed to grow.
  [[noreturn]] void explainFailure(const LayoutNet& net) const {
    const Terminal2D& target = *missedTarget(net);
    grid_.requireWayTo(net, target);
    Diagnostic(Code::Unroutable, target.loc, grid_.layout().describe(net, target),
               " is walled in by the wires of earlier nets")
        .note({}, "`maze` takes the nets in their order; `route` lets them make way for each other")
        .raise();
  }

  std::vector<WaveLabel> firstWave(const LayoutNet& net) {
    start(net);
    const CellPath path = wave_.nextPath();
    const uint32_t reach = path.empty() ? 0 : wave_.label(path[0]);
    std::vector<WaveLabel> labels;
    for (GridCell cell = 0; cell < grid_.size(); ++cell) {
      if (wave_.isLabelled(cell) && wave_.label(cell) <= reach)
        labels.push_back({grid_.placeOf(cell), grid_.layerOf(cell), wave_.label(cell)});
    }
    return labels;
  }

 private:
  void start(const LayoutNet& net) {
    wave_.open(grid_.cellsOf(net.terminals()));
    wave_.start(grid_.cellsOf(net.origins), grid_.cellsOf(net.targets));
  }

  const Terminal2D* missedTarget(const LayoutNet& net) const {
    for (const Terminal2D& target : net.targets) {
      if (wave_.isTarget(grid_.cellAt(target.at, target.layer))) return &target;
    }
    return nullptr;
  }

  CellGrid grid_;
  Wave wave_;
};

}  // namespace

LayoutTrees routeMaze(const Layout& grid) {
  Maze maze(grid);
  LayoutTrees trees;
  for (const LayoutNet& net : grid.nets) {
    std::optional<NetTree> tree = maze.grow(net);
    if (!tree) maze.explainFailure(net);
    maze.lay(net, trees.nets.emplace_back(std::move(*tree)));
  }
  return trees;
}

void tightenTrees(const Layout& grid, LayoutTrees& trees) {
  const auto costOf = [&](const NetTree& tree) {
    return std::pair(tree.length + grid.viaCost * std::ssize(tree.vias), tree.bends);
  };
  Maze maze(grid);
  for (size_t i = 0; i < grid.nets.size(); ++i) maze.lay(grid.nets[i], trees.nets[i]);
  // One net's gain may make room for another's. Costs only fall, so this ends.
  for (size_t i = 0, settled = 0; settled < grid.nets.size(); i = (i + 1) % grid.nets.size()) {
    maze.lift(trees.nets[i]);
    std::optional<NetTree> tree = maze.grow(grid.nets[i]);
    const bool isBetter = tree && costOf(*tree) < costOf(trees.nets[i]);
    if (isBetter) trees.nets[i] = std::move(*tree);
    settled = isBetter ? 1 : settled + 1;
    maze.lay(grid.nets[i], trees.nets[i]);
  }
}

std::vector<WaveLabel> waveLabels(const Layout& grid, const LayoutTrees& trees, size_t net) {
  Maze maze(grid);
  for (size_t i = 0; i < net; ++i) maze.lay(grid.nets[i], trees.nets[i]);
  return maze.firstWave(grid.nets[net]);
}

PassInfo mazePass() {
  return PassBuilder({.name = "maze",
                      .summary = "route the nets of a grid in their order, by Lee's wave",
                      .details = "A wave spreads from a net's origins to its nearest target, and "
                                 "the retrace takes a shortest path with the fewest bends. The "
                                 "tree so far is then the origin for the next target. A net never "
                                 "makes way for a later one; `route` does that.",
                      .needs = Stage::Grid,
                      .provides = Stage::Trees})
      .run([](Design& design, const NoOptions&, Context&, ReportNode&) {
        design.trees = std::make_shared<const LayoutTrees>(routeMaze(*design.layout));
      });
}

}  // namespace fabc::maze
