#include "passes/steiner/steiner.h"

#include "compiler/pipeline/figures/layout_figures.h"
#include "passes/steiner/nearby_lines.h"
#include "passes/steiner/tree_surgeon.h"

namespace fabc::steiner {
namespace {

/// Up to so many targets a shortest tree is sought in the whole escape graph, within these limits.
constexpr size_t kMostExactTargets = 14;
constexpr size_t kMostExactJunctions = 1'500'000;
constexpr uint64_t kMostExactSteps = 60'000'000;

/// The parts that a move leaves: in the first descent, and then by turns.
constexpr size_t kSmallMove = 4;
constexpr size_t kLargeMove = 9;
constexpr int kMostDescents = 8;
/// The graph is built so many times, each around the best tree so far.
constexpr int kRounds = 3;
/// Over the tree in each round, at an effort of 1.
constexpr double kSweeps = 4;
/// The work that a net may take at an effort of 1, with more for a very large one.
constexpr double kSteps = 150e6;
constexpr double kStepsPerTarget = 150e3;

/// Moves at the key junctions, in a random order. Returns the gain.
int64_t sweep(WireTree& tree, TreeSurgeon& surgeon, size_t parts, uint64_t lastStep,
              Random& random) {
  std::vector<Junction> centres = tree.keys();
  random.shuffle(centres);
  // Larger moves overlap more, so fewer of them cover the tree as often.
  centres.resize(std::min(centres.size(), centres.size() * kSmallMove / parts + 1));
  int64_t gain = 0;
  for (const Junction centre : centres) {
    if (surgeon.steps() >= lastStep) break;
    if (tree.contains(centre) && tree.isKey(centre))
      gain += surgeon.mendAround(centre, parts, random);
  }
  return gain;
}

/// Spanning the key junctions again makes the exchanges that are too far apart for a local move.
void descend(WireTree& tree, TreeSurgeon& surgeon, uint64_t lastStep, Random& random) {
  for (int i = 0; i < kMostDescents; ++i) {
    tree.span(tree.keys());
    if (sweep(tree, surgeon, kSmallMove, lastStep, random) == 0) break;
  }
}

/// The branch points of `paths` must be junctions of the tree's graph.
void spanLike(WireTree& tree, const KeyPaths& paths) {
  std::vector<Junction> keys;
  for (const Polyline& path : paths) keys.push_back(tree.graph().at(path.front()));
  tree.span(keys);
}

/// What one round of the search may take, at an effort of 1.
double stepsPerRound(const PlaneNet& net) {
  return std::max(kSteps, kStepsPerTarget * static_cast<double>(net.targets.size())) / kRounds;
}

/// Builds a sparse graph around the tree, and calls `search(tree, surgeon)` to shorten it there.
template <class Search>
void searchNearby(KeyPaths& paths, const PlaneNet& net, const ObstacleIndex& obstacles,
                  Search search) {
  straighten(paths, obstacles);
  const WireGraph graph = arrangementOf(nearbyLines(obstacles, net, paths));
  WireTree tree(graph, net);
  spanLike(tree, paths);
  TreeSurgeon surgeon(tree);
  search(tree, surgeon);
  paths = tree.keyPaths();
}

void improve(KeyPaths& paths, const PlaneNet& net, const ObstacleIndex& obstacles, double effort,
             uint64_t seed) {
  Random random(seed);
  const auto lastStep = static_cast<uint64_t>(effort * stepsPerRound(net));
  for (int round = 0; round < kRounds; ++round) {
    searchNearby(paths, net, obstacles, [&](WireTree& tree, TreeSurgeon& surgeon) {
      if (round == 0) descend(tree, surgeon, lastStep, random);
      for (int i = 0; i < kSweeps * effort && surgeon.steps() < lastStep; ++i) {
        sweep(tree, surgeon, kLargeMove, lastStep, random);
        tree.span(tree.keys());
      }
    });
  }
}

/// Replaces `paths` with a shortest tree, if that can be found within the limits.
bool makeShortest(KeyPaths& paths, const PlaneNet& net, const ObstacleIndex& obstacles) {
  if (net.targets.size() > kMostExactTargets) return false;
  const std::vector<Vertex> terminals = net.terminals();
  const PlaneBox core = PlaneBox::around(terminals);
  // A tree that strays from the terminals' box pays for the way out and the way back.
  const int64_t spare = lengthOf(paths) - (net.origins.size() == 1 ? core.halfPerimeter() : 0);
  if (spare == 0) return true;
  const LineSet lines = escapeLines(obstacles, terminals, core.grown(spare / 2));
  if (!meetAtMost(lines, kMostExactJunctions)) return false;
  const WireGraph graph = arrangementOf(lines);
  WireTree tree(graph, net);
  tree.span();
  if (!TreeSurgeon(tree).mendWhole(kMostExactSteps)) return false;
  paths = tree.keyPaths();
  return true;
}

void runSteiner(Design& design, const SteinerOptions& options, Context& context,
                ReportNode& figures) {
  SteinerResult result = steinerTrees(*design.layout, options, context);
  setLength(figures, "spanning_length", result.spanningLength);
  figures.set("optimal_nets", result.optimalNets);
  figures.text = concat(result.optimalNets, " of ", counted(result.trees.nets.size(), "net"),
                        " proved shortest; spanning trees would take ", result.spanningLength);
  design.trees = std::make_shared<const LayoutTrees>(std::move(result.trees));
}

}  // namespace

SteinerResult steinerTrees(const Layout& plane, const SteinerOptions& options,
                           const Context& context) {
  const ObstacleIndex obstacles(plane.obstacles);
  const size_t count = plane.nets.size();
  SteinerResult result{{std::vector<NetTree>(count)}};
  std::vector<int64_t> spanningLengths(count);
  std::vector<uint8_t> isOptimal(count);
  context.pool.forEach(count, [&](size_t i) {
    const PlaneNet net = planeNetOf(plane.nets[i]);
    auto [paths, length] = spanningTree(plane, plane.nets[i], obstacles);
    spanningLengths[i] = length;
    isOptimal[i] = net.targets.size() <= 1 || makeShortest(paths, net, obstacles);
    if (isOptimal[i] == 0) improve(paths, net, obstacles, options.effort, context.seed);
    straighten(paths, obstacles);
    result.trees.nets[i] = finishedTree(net, paths);
  });
  result.spanningLength = totalLength(plane, spanningLengths);
  result.optimalNets = std::ranges::count(isOptimal, 1);
  return result;
}

void tidyTree(KeyPaths& paths, const PlaneNet& net, const ObstacleIndex& obstacles, uint64_t seed) {
  if (paths.empty()) return;
  Random random(seed);
  searchNearby(paths, net, obstacles, [&](WireTree& tree, TreeSurgeon& surgeon) {
    descend(tree, surgeon, static_cast<uint64_t>(stepsPerRound(net)), random);
  });
}

PassInfo steinerPass() {
  return PassBuilder<SteinerOptions>(
             {.name = "steiner",
              .summary = "find a short tree around the obstacles for each net of a plane",
              .details = "A net of up to 15 terminals gets a shortest tree, unless the obstacles "
                         "make that too much work. Any other starts as the minimum spanning tree, "
                         "and piece after piece of it is cut out and mended exactly.",
              .needs = Stage::Plane,
              .provides = Stage::Trees,
              .figures = {"spanning_length", "optimal_nets"}})
      .real("effort", &SteinerOptions::effort, 0, 1000, "scales the work of the search")
      .run(runSteiner);
}

}  // namespace fabc::steiner
